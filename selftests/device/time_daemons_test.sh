#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Unmodified chrony, gpsd and ppstest, with the driver's default settings and a
# system clock that is five hours behind the receiver.
# guest: --long --only pc

. selftests/device/tap.sh

DEADLINE=240

# is_near GOT WANTED: to a quarter of a second.
is_near() {
	awk -v got="$1" -v wanted="$2" \
		'BEGIN { exit got == "" || (got - wanted) ^ 2 > 0.0625 }' ||
		fail "got '$1', not about $2"
}

ppstest_sees_pulses() {
	background stdbuf -oL ppstest /dev/pps0 >pulses
	wait_until grep -qE "assert [1-9][0-9]*\.[0-9]{9}, sequence: [1-9]" pulses
}

# The pulse needs another source for its second. -Q only measures.
chrony_takes_pulses() {
	wait_until reads /sys/class/gnss/gnss0/time/state locked
	chronyd -Q -u root -t "$DEADLINE" "pidfile $SCRATCH/pid" \
		"refclock PHC /dev/ptp0 refid GNSS poll 0 noselect" \
		"refclock PPS /dev/pps0 lock GNSS poll 0" 2>log || fail "$(cat log)"
	is_near "$(sed -n 's/.*clock wrong by \([-0-9.]*\) .*/\1/p' log)" "$ERROR"
}

# gpsd serves the guest's loopback only.
gpsd_pairs_pulses() {
	background gpsd -N -n /dev/gnss0 /dev/pps0
	wait_until gpspipe -w -n 1 >/dev/null 2>&1
	background gpspipe -w -P >reports
	wait_until grep -q '"class":"PPS"' reports
	is_near "$(jq -n 'first(inputs | select(.class == "PPS")) |
		.real_sec - .clock_sec + (.real_nsec - .clock_nsec) / 1e9' reports)" "$ERROR"
}

# With its default interval this takes 48 s.
chrony_sets_the_clock_from_one_line() {
	chronyd -q -u root -t "$DEADLINE" "refclock PHC /dev/ptp0" 2>log || fail "$(cat log)"
	cat log
	is_near "$(sed -n 's/.*clock wrong by \([-0-9.]*\) .*step.*/\1/p' log)" "$ERROR"
	is_near "$(gnss-sim --get clock_offset_ns)e-9" 0
}

gnss-sim --receiver gnss-epoch,generic &
gnss-sim --wait epochs+1 || exit
date -s "5 hours ago" >/dev/null
ERROR=$((0 - $(gnss-sim --get clock_offset_ns)))e-9
[ "${ERROR%e-9}" -gt 17000000000000 ] || fail "the clock is only $ERROR s behind"

run_tests ppstest_sees_pulses chrony_takes_pulses gpsd_pairs_pulses \
	chrony_sets_the_clock_from_one_line
