#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Supplies and lines, against a simulated receiver that obeys them.
# guest: --receiver quectel,l26-t
# shellcheck disable=SC2317

. selftests/device/control.sh

POWER=$(readlink -f "$DIR/device")/power

# Reset is active low, so all are high while the receiver runs.
lines_are() {
	for line in /dev/gnss-enable0 /dev/gnss-reset0 /dev/gnss-vcc* /dev/gnss-lna*; do
		[ "${line%\*}" != "$line" ] || reads "$line" "$1" || return 1
	done
}

allow_suspend() {
	echo "$1" >"$POWER/autosuspend_delay_ms"
	echo auto >"$POWER/control"
}

is_on_while_bound() {
	is "$(cat "$POWER/control")" on
	lines_are 1
	echo "$SERDEV" >"$DRIVER/unbind"
	lines_are 0
	echo "$SERDEV" >"$DRIVER/bind"
	wait_until lines_are 1
}

is_off_without_users() {
	start --follow-power
	put pulse_width_us 2500
	allow_suspend 0
	await powered=0
	lines_are 0
	is "$(get pulse_width_us) $(cat "$POWER/runtime_status")" "2500 suspended"

	exec 3<"$NODE"
	await reboots=1 pulse_width_ns=2500000
	lines_are 1

	# A subscription is a use, although the node is closed.
	background gnssctl epochs "$NODE" >shown 3<&-
	wait_until test -s shown
	exec 3<&-
	await epochs+2
	lines_are 1
	kill $!
	await powered=0

	# A write switches it on, and waits until it can hear.
	put pulse_width_us 3500
	await powered=0
	reboots=$(ask reboots)
	echo on >"$POWER/control"
	await "reboots>=$((reboots + 1))" pulse_width_ns=3500000
	is "$(ask flash_writes)" 0
}

a_user_outlives_the_binding() {
	allow_suspend 0
	exec 3<"$NODE"
	echo "$SERDEV" >"$DRIVER/unbind"
	lines_are 0
	exec 3<&-
	echo "$SERDEV" >"$DRIVER/bind"
	wait_until test -e "$DIR/baud"
	allow_suspend 0
	wait_until lines_are 0
}

run_tests is_on_while_bound is_off_without_users a_user_outlives_the_binding
