# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
# For the tests that run on the Debian disk. Each builds on those before it.

. selftests/device/tap.sh

DEADLINE=300
HERE=$TOP/selftests/system/debian

# follow NAME [SED-SCRIPT]: does as the manual says.
follow() {
	"$HERE/recipe" "$1" >recipe.sh
	sed "${2-}" recipe.sh | sh -e
}

# eventually COMMAND...: as wait_until, but leaves the only CPU to the others.
eventually() {
	[ ! -e /run/given-up ] || fail "an earlier step waited in vain"
	(wait_until slowly "$@") && return
	touch /run/given-up
	journalctl -b -n 60 --no-pager -o short-monotonic
	chronyc -n sources
	gnssctl status
	return 1
}

slowly() {
	"$@" 2>/dev/null || ! sleep 1
}

# holds LINK ATTRIBUTE VALUE
holds() {
	[ -e "$1" ] && reads "/sys/class/gnss/$(basename "$(readlink -f "$1")")/$2" "$3"
}

chronyd_pid() {
	systemctl show --value -p MainPID chrony
}

# chrony_follows_since TIME: it has set the clock by GNSS after that.
chrony_follows_since() {
	chronyc -c tracking | awk -F, -v since="$1" '{ exit !($2 == "GNSS" && $4 > since) }'
}

# chrony_outlasts COMMAND...: the same chronyd uses the receiver that it brings.
chrony_outlasts() {
	before=$(chronyd_pid)
	[ "$before" -gt 0 ] || fail "chronyd is not running"
	"$@"
	# Later than any sample that chronyd may still hold.
	eventually chrony_follows_since $(($(date +%s) + 2))
	is "$(chronyd_pid)" "$before"
}

# clock_is_right GNSS-SIM-OPTION...: to a quarter of a second.
clock_is_right() {
	offset=$(gnss-sim "$@" --get clock_offset_ns)
	[ "${offset#-}" -lt 250000000 ]
}

# gpsd_reports PATTERN: to a new client, on the guest's loopback.
gpsd_reports() {
	bash -c 'exec 3<>/dev/tcp/127.0.0.1/2947 &&
		echo "?WATCH={\"enable\":true,\"json\":true,\"pps\":true}" >&3 &&
		timeout 20 grep -m 1 "$0" <&3' "$1"
}

gpsd_has_fix_and_pulse() {
	eventually gpsd_reports '"class":"TPV","device":"/dev/gnss/default".*"mode":3'
	eventually gpsd_reports '"class":"PPS"'
}

# is_confined PROGRAM
is_confined() {
	is "$(cat "/proc/$(pidof -s "$1")/attr/current")" "/usr/sbin/$1 (enforce)"
}

no_unit_has_failed() {
	is "$(systemctl list-units --failed --no-legend 'gnss*' 'chrony*' 'gpsd*')" ""
}

systemctl is-system-running --wait >/dev/null
