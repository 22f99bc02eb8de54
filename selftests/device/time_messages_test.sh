#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Receivers without a pulse set a clock that is years wrong, through chrony.
# guest: --only pc --long --receiver gnss-epoch,generic --no-pulse
# guest: --only pc --long --receiver swift-nav,piksi-multi --no-pulse
# guest: --only pc --long --receiver u-blox,gnss --no-pulse

. selftests/device/tap.sh

GNSS=/sys/class/gnss/gnss0
TIME=$GNSS/time

# The system clock's error is by the simulator, not by the driver.
is_set() {
	error=$(gnss-sim --get clock_offset_ns)
	echo "the clock is $error ns off"
	[ "${error#-}" -lt 500000000 ]
}

there_is_no_clock_unasked() {
	is "$(cat $TIME/source $TIME/state $TIME/reason | xargs)" "pulse no-pulse not-wired"
	refuses "No data" cat $TIME/uncertainty_ns
	[ ! -e /dev/ptp0 ] && [ ! -e $TIME/edge ]
}

messages_give_a_coarse_clock() {
	echo messages >$TIME/source
	wait_until reads $TIME/state coarse
	[ "$(cat $TIME/uncertainty_ns)" -ge 600000000 ]
	[ -c /dev/ptp0 ]
	is "$(ls /sys/class/pps)" ""
	is "$(gnssctl status --json | jq -r '"\(.state) \(.ptp) \(.pps)"')" "coarse /dev/ptp0 null"
}

chrony_sets_the_clock_from_one_line() {
	date -s "2001-02-03" >/dev/null
	! is_set || fail "the clock was right already"
	chronyd -q -u root -t 60 "refclock PHC /dev/ptp0 poll 2"
	is_set
}

chrony_is_fed_too() {
	date -s "1971-02-03" >/dev/null
	background gnssctl chrony "$SCRATCH/socket"
	chronyd -q -u root -t 60 "refclock SOCK $SCRATCH/socket poll 2"
	is_set
}

a_lost_fix_stops_the_clock() {
	echo 3 >$TIME/holdover_s
	gnss-sim --wait epochs+12
	gnss-sim --tell fix=none
	wait_until reads $TIME/state acquiring
	is "$(cat $TIME/reason)" no-fix
	refuses "No data" cat $TIME/offset_ns
}

# Even from under a reader.
the_clock_goes_with_the_setting() {
	exec 3</dev/ptp0
	echo pulse >$TIME/source
	[ ! -e /dev/ptp0 ]
	is "$(cat $TIME/reason)" not-wired
	echo messages >$TIME/source
	ls $GNSS/ptp[0-9]*/clock_name
}

receiver=$(cat $GNSS/compatible)
protocol=
[ "$receiver" != u-blox,gnss ] || protocol=ubx
[ -z "$protocol" ] || echo $protocol >$GNSS/protocols
gnss-sim --receiver "$receiver" ${protocol:+--protocol $protocol} --no-pulse &

run_tests there_is_no_clock_unasked messages_give_a_coarse_clock \
	chrony_sets_the_clock_from_one_line chrony_is_fed_too a_lost_fix_stops_the_clock \
	the_clock_goes_with_the_setting
