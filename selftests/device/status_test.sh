#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl status names what is wrong with a board, and what to do about it.
# guest: --only pc --receiver st,teseo-vi --receiver gnss-epoch,generic --no-pulse

. selftests/device/tap.sh

# finds NAMES [OPTION...]: those are the findings.
finds() {
	finds_names=$1
	shift
	gnssctl status --json "$@" >status.json || true
	[ "$(jq -r '[.findings[].name] | join(" ")' status.json)" = "$finds_names" ]
}

no_device() {
	refuses "no such receiver is bound" gnssctl status /dev/gnss7
	refuses "not a receiver" gnssctl status /dev/null
}

no_bytes() {
	refuses "its TX goes to the" gnssctl status --timeout 0.2
	finds no-bytes --timeout 0.2
}

no_permission() {
	refuses "Join its group" setpriv --reuid=65534 --regid=65534 --clear-groups \
		gnssctl status --timeout 0.2
	grep -q "^receiver  *st,teseo-vi on .* at 115200 baud" .said
}

wrong_speed() {
	background gnss-sim --receiver gnss-epoch,generic --unit 1 --baud 38400 --rate 5
	wait_until finds wrong-speed --timeout 0.5 /dev/gnss1
	jq -r '.findings[0].advice' status.json | grep -qF "'auto'"
}

a_board_without_a_pulse_is_healthy() {
	background gnss-sim --receiver gnss-epoch,generic --unit 1 --rate 5
	wait_until finds pulse-not-wired --timeout 60 /dev/gnss1
	gnssctl status --timeout 60 --device /dev/gnss1 >status.txt
	grep -q "^time  *no-pulse (not-wired)" status.txt
	is "$(jq -c '[.pps, .ptp, .offset, .jitter]' status.json)" "[null,null,null,null]"
	is "$(echo /sys/class/pps/*)" /sys/class/pps/pps0
	test -e /sys/class/gnss/gnss0/time/jitter_ns
	test ! -e /sys/class/gnss/gnss1/time/jitter_ns
}

# advises TEXT NAMES: the first of those findings says TEXT.
advises() {
	finds "$2" --timeout 1.2 && jq -r '.findings[0].advice' status.json | grep -q "$1"
}

# A guest that stalls may lose its lock between two looks.
shows_lock_in_json() {
	finds "" --timeout 60 &&
		[ "$(jq -c '[.state, .mode, .pps, .ptp, (.offset | round), .jitter > 0]' \
			status.json)" = '["locked","3d","/dev/pps0","/dev/ptp0",-3600,true]' ]
}

shows_lock_in_text() {
	gnssctl status --timeout 60 >status.txt &&
		grep -qE "^system clock +(3599|3600)\.[0-9]{3} s behind" status.txt &&
		grep -qE "^pulse jitter +[0-9.]+ [num]s" status.txt
}

from_no_fix_to_lock() {
	allow_jitter 0
	echo never >/sys/class/gnss/gnss0/time/leap_wait
	background gnss-sim --receiver st,teseo-vi --offset 3600 \
		--set fix=none --set pulse=off --set antenna=open
	wait_until advises "view of the sky" "no-fix antenna no-pulse"

	gnss-sim --tell fix=3d antenna=ok
	wait_until advises timepulse-gpios no-pulse

	gnss-sim --tell pulse=on
	wait_until shows_lock_in_json
	wait_until shows_lock_in_text
}

run_tests no_device no_bytes no_permission wrong_speed \
	a_board_without_a_pulse_is_healthy from_no_fix_to_lock
