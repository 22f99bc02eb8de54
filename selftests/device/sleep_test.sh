#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# System suspend, as far as the devices, with the test in the receiver's place.
# guest: --receiver quectel,l26-t
# shellcheck disable=SC2317,SC2016

# The host's files do not survive it, so the test moves to the board's own.
if [ "${1-}" != moved ]; then
	exec chroot /proc/1/root /bin/sh -c "$(cat "$0")" "$0" moved
fi

PATH=/bin
DIR=/sys/class/gnss/gnss0
TALK='$GPGGA,,,,,,0,00,,,M,,M,,*66'
COMMAND='$PSTMPPS,2,5,0.002500*7B'

say() { printf '%s\r\n' "$1" >&3; }
lines_are() { [ "$(cat /dev/gnss-enable0)$(cat /dev/gnss-reset0)" = "$1$1" ]; }
suspend_system() { echo devices >/sys/power/pm_test && echo freeze >/sys/power/state; }

accepts_command() {
	[ "$(timeout 60 head -n 1 <&3)" = "$(printf '%s\r' "$COMMAND")" ] && say "$COMMAND"
}

settings_return() {
	echo 60000 >"$DIR/reply_timeout_ms"
	say "$TALK"
	echo 2500 >"$DIR/pulse_width_us" &
	accepts_command && wait $! && suspend_system && lines_are 1 &&
		say "$TALK" && accepts_command
}

an_unused_receiver_stays_off() {
	echo 0 >"$DIR/device/power/autosuspend_delay_ms"
	echo auto >"$DIR/device/power/control"
	for _ in $(seq 600); do
		lines_are 0 && break
		sleep 0.1
	done
	suspend_system && lines_are 0 && echo on >"$DIR/device/power/control" && lines_are 1
}

exec 3<>/dev/gnss-wire0
echo 0 >/sys/module/suspend/parameters/pm_test_delay
printf 'TAP version 13\n1..2\n'
number=0 failed=0
for test in settings_return an_unused_receiver_stays_off; do
	number=$((number + 1))
	$test || { printf 'not ' && failed=1; }
	echo "ok $number $test"
done
exit $failed
