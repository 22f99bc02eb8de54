# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
# For tests that configure the simulated receiver number $UNIT, a $MODEL.

. selftests/device/tap.sh

UNIT=${UNIT:-0}
MODEL=${MODEL:-${GNSS_RECEIVERS%% *}}
NODE=/dev/gnss$UNIT
DIR=/sys/class/gnss/gnss$UNIT
DRIVER=$(readlink -f "$DIR/device/driver")
SERDEV=$(basename "$(readlink -f "$DIR/device")")

# exclusively COMMAND...: with one receiver unbound at a time, each keeps its number.
exclusively() {
	(
		flock 9
		"$@"
	) 9>/tmp/binding.lock
}

rebind() {
	echo "$SERDEV" >"$DRIVER/unbind"
	echo "$SERDEV" >"$DRIVER/bind"
	wait_until test -e "$DIR/baud"
}

be_patient() { echo ${DEADLINE}000 >"$DIR/reply_timeout_ms"; }

# times_out COMMAND...
times_out() {
	echo 200 >"$DIR/reply_timeout_ms"
	refuses "timed out" "$@"
	be_patient
}

# start [OPTION]...: a fresh driver, and a receiver that it has heard.
start() {
	exclusively rebind
	be_patient
	background gnss-sim --receiver "$MODEL" --unit "$UNIT" --no-pulse --rate 1 \
		--set hot_ttff_ms=0 --set warm_ttff_ms=0 --set cold_ttff_ms=0 "$@"
	is_heard
}

tell() { gnss-sim --unit "$UNIT" --tell "$@"; }
ask() { gnss-sim --unit "$UNIT" --get "$@"; }
await() { gnss-sim --unit "$UNIT" --timeout $DEADLINE --wait "$@"; }
config() { gnssctl config --device "$NODE" "$@"; }
get() { cat "$DIR/$1"; }

# put ATTRIBUTE VALUE: unlike the shell's echo, it names the errno.
put() {
	env printf '%s\n' "$2" >"$DIR/$1" && return
	echo "writing '$2' to $1" >&2
	return 1
}

as_nobody() { setpriv --reuid=65534 --regid=65534 --clear-groups "$@"; }

# changes ATTRIBUTE VALUE NAME=VALUE: it reads back, and the receiver has followed.
changes() {
	put "$1" "$2"
	reads "$DIR/$1" "$2" || fail "$1 reads '$(get "$1")', not '$2'"
	is "$(ask "${3%=*}")" "${3#*=}"
}

# has_exactly ATTRIBUTE...: of those that depend on the family.
has_exactly() {
	for name in fix_period_ms constellations restart suspend pulse_enable pulse_width_us \
		pulse_least_fix position_interval_ms satellite_interval_ms \
		observation_interval_ms ephemeris_interval_ms assisted_gnss save receiver_baud \
		receiver_port firmware_version antenna jamming spoofing; do
		case " $* " in
		*" $name "*) [ -e "$DIR/$name" ] || fail "$name is missing" ;;
		*) [ ! -e "$DIR/$name" ] || fail "$name is not hidden" ;;
		esac
	done
}

is_heard() {
	gnssctl epochs "$NODE" --count 1 --timeout $DEADLINE --json | grep -q seq ||
		fail "no epoch"
}

# An epoch that began after now.
next_epoch() { gnssctl epochs "$NODE" --count 2 --timeout $DEADLINE --json | tail -n 1; }
epoch_has() { next_epoch | grep -q -- "$1"; }

epoch_lacks() {
	next_epoch >epoch
	grep -q seq epoch && ! grep -q -- "$1" epoch
}

follow_events() {
	background gnssctl events --device "$NODE" --initial >reported
	wait_until test -s reported
}

restarts_reported() { [ "$(grep -c ' restart' reported)" = "$1" ]; }
