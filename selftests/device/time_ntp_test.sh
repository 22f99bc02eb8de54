#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# chrony and ntpsec serve the receiver's time, and chrony its leap second too,
# with no table of them. They have only the guest's loopback.
# guest: --only pc --long --receiver swift-nav,piksi-multi

. selftests/device/tap.sh

DEADLINE=120

# Prints the leap indicator, stratum and reference that an NTP client is given.
ask() {
	printf '\043%047d' 1 | socat -t 0.5 - UDP4:127.0.0.1:123 2>/dev/null | head -c 16 >reply
	# shellcheck disable=SC2046 # two numbers
	set -- $(od -An -tu1 -N2 reply) 255 0
	echo "$(($1 >> 6)) $2 $(tail -c 4 reply)"
}

# serves LEAP-INDICATOR
serves() {
	[ "$(ask)" = "$1 1 GNSS" ]
}

clock_is_right() {
	error=$(gnss-sim --get clock_offset_ns)
	[ "${error#-}" -lt 100000000 ] || fail "the clock is $error ns off"
}

chrony_warns_its_clients() {
	date -s "2001-02-03" >/dev/null
	background gnssctl chrony "$SCRATCH/socket"
	background chronyd -d -u root "pidfile $SCRATCH/pid" "allow 127.0.0.1" "makestep 1 3" \
		"refclock SOCK $SCRATCH/socket refid GNSS poll 2"
	wait_until serves 1
	clock_is_right
}

# With the example, on top of Debian's rules but without its servers.
# Without a drift file ntpd would spend five minutes on making one.
ntpsec_serves_its_clients() {
	date -s "2021-02-03" >/dev/null
	grep -E '^(tos|restrict) ' "$(dirname "$(command -v ntpd)")/../etc/ntpsec/ntp.conf" >ntp.conf
	mkdir ntp.d
	echo 0 >drift
	cp "$TOP/userspace/system/examples/ntp.conf" ntp.d/gnss-epoch.conf
	background gnssctl ntpd 9
	background ntpd -n -g -f "$SCRATCH/drift" -c "$SCRATCH/ntp.conf"
	wait_until serves 0
	clock_is_right
}

gnss-sim --receiver swift-nav,piksi-multi --rate 1 --start 2027-06-30T20:00:00 \
	--leap-at 2027-06-30 &

run_tests chrony_warns_its_clients ntpsec_serves_its_clients
