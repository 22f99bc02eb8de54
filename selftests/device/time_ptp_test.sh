#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A grandmaster of unmodified linuxptp, with the pulse on the pin of the test
# board's card, and on a GPIO too or not. The tests follow one another through a
# leap second, a lost fix and an alarm. ptp4l has only the guest's loopback.
# guest: --only pc --long --receiver swift-nav,piksi-multi
# guest: --only pc --long --receiver swift-nav,piksi-multi --no-pulse

. selftests/device/tap.sh

TIME=/sys/class/gnss/gnss0/time
LOGS=$(mktemp -d)
JULY_2027=1814400000

# announces NAME VALUE...: at the simulator's next epoch, which paces the asking.
announces() {
	gnss-sim --wait epochs+1
	pmc -u -b 0 "GET GRANDMASTER_SETTINGS_NP" >settings
	while [ $# -gt 0 ]; do
		grep -qE "^\s*$1\s+$2\$" settings || return
		shift 2
	done
}

# card_has_tai MS: by the simulator, which tells the system clock's distance from
# GPS time less 18 s.
card_has_tai() {
	gnss-sim --wait epochs+1
	system_minus_card=$(phc_ctl -q "$CARD" cmp | sed -n 's/.* is \(-*[0-9]*\)ns.*/\1/p')
	error=$(($(gnss-sim --get clock_offset_ns) - system_minus_card - 37000000000))
	[ "${error#-}" -lt $(($1 * 1000000)) ] || { echo "the card is $error ns off"; false; }
}

# start NAME COMMAND...: it outlives the test.
start() {
	name=$1
	shift
	"$@" >"$LOGS/$name.log" 2>&1 &
	echo $! >"$LOGS/$name.pid"
}

is_running() {
	grep -qs '^State:.[^Z]' "/proc/$(cat "$LOGS/$1.pid")/status"
}

has_ended() {
	! is_running "$1"
}

samples() {
	grep -c 'phc offset' "$LOGS/phc2sys.log"
}

has_more_samples() {
	gnss-sim --wait epochs+1
	[ "$(samples)" -gt "$1" ]
}

# card_follows TAI-OFFSET
card_follows() {
	wait_until announces clockClass 6 currentUtcOffset "$1" currentUtcOffsetValid 1 \
		timeTraceable 1 timeSource 0x20
	wait_until card_has_tai 50
	wait_until has_more_samples "$(samples)"
	is_running ts2phc || fail "$(cat "$LOGS/ts2phc.log")"
}

start_ts2phc() {
	start ts2phc ts2phc -mq -s "$OURS" -c "$CARD" --step_threshold 0.1
}

utc_is_kept_from_the_card() {
	start ptp4l ptp4l -mqS -i lo --masterOnly 1
	wait_until reads $TIME/reason none
	start_ts2phc
	wait_until has_ended ts2phc
	grep -q 'PTP_PEROUT_REQUEST.*not supported' "$LOGS/ts2phc.log"
}

a_wrong_card_is_not_announced() {
	echo tai >$TIME/timescale
	phc_ctl -q "$CARD" set $((JULY_2027 - 5 * 3600))
	! card_has_tai 3600000 || fail "the card is right already"
	start gnssctl gnssctl ptp4l "$CARD"
	wait_until announces clockClass 248 currentUtcOffset 37 currentUtcOffsetValid 1
	grep -q 'is ts2phc running' "$LOGS/gnssctl.log"
}

# With more readings than the kernel takes at once, phc2sys 3 bears a refusal.
ts2phc_sets_the_card_from_hours_wrong() {
	start_ts2phc
	start phc2sys phc2sys -mq -s "$OURS" -O -37 -N 26 --clock_servo nullf \
		--first_step_threshold 0
	card_follows 37
	announces leap61 1
}

tai_runs_through_a_leap_second() {
	DEADLINE=120
	[ "$(gnss-sim --get utc)" -lt $JULY_2027 ] || fail "the leap second has passed"
	wait_until announces currentUtcOffset 38 leap61 0
	card_follows 38
	! grep 'failed to read' "$LOGS/phc2sys.log" || fail "the clock paused"
}

a_lost_fix_lowers_the_class() {
	gnss-sim --tell fix=none
	wait_until announces clockClass 7 timeTraceable 1
	wait_until announces clockClass 248 timeTraceable 0
	gnss-sim --wait epochs+2
	wait_until grep -q 'failed to read clock: Device or resource busy' "$LOGS/phc2sys.log"
	gnss-sim --tell fix=3d
	card_follows 38
}

an_alarm_keeps_a_wrong_second_from_the_card() {
	gnss-sim --tell time_error_s=3
	wait_until reads $TIME/state alarm
	wait_until announces clockClass 248
	gnss-sim --wait pulses+5
	card_has_tai 500
	gnss-sim --tell time_error_s=0
	card_follows 38
}

a_restarted_ptp4l_is_told_again() {
	kill "$(cat "$LOGS/ptp4l.pid")"
	wait_until has_ended ptp4l
	start ptp4l ptp4l -mqS -i lo --masterOnly 1
	card_follows 38
}

the_class_falls_when_nobody_watches() {
	kill "$(cat "$LOGS/gnssctl.pid")"
	wait_until has_ended gnssctl
	announces clockClass 248 timeTraceable 0
}

finish() {
	[ "$1" = 0 ] || tail -n 20 "$LOGS"/*.log | sed 's/^/# /'
	cat "$LOGS"/*.pid | xargs kill 2>/dev/null
}
trap 'finish $?' EXIT

date -s 2027-06-01 >/dev/null
if [ ! -e $TIME/edge ]; then
	echo messages >$TIME/source
fi
echo 10 >$TIME/holdover_s
OURS=/dev/$(basename /sys/class/gnss/gnss0/ptp[0-9]*)
CARD=$(cat "$(dirname "$(readlink /dev/gnss-pulse0)")/card")
gnss-sim --receiver swift-nav,piksi-multi --rate 1 --start 2027-06-30T23:59:20 \
	--leap-at 2027-06-30 --pulse /dev/gnss-pulse0 &

run_tests utc_is_kept_from_the_card a_wrong_card_is_not_announced \
	ts2phc_sets_the_card_from_hours_wrong tai_runs_through_a_leap_second \
	a_lost_fix_lowers_the_class an_alarm_keeps_a_wrong_second_from_the_card \
	a_restarted_ptp4l_is_told_again the_class_falls_when_nobody_watches
