#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl assist on a u-blox, and the make of one that is bound as generic.
# guest: --only pc --receiver u-blox,gnss --receiver none
# shellcheck disable=SC2317,SC2119

. selftests/device/tap.sh

NEVER=1000000000
WEEK=604800

ephemerides() {
	now=$(($(date +%s) - 315964800))
	hour=$((now - now % 3600))
	for n in 6 7 8 9; do
		printf '{"kind":"ephemeris","sv":"G0%d","gps_week":%d,"toe":%d,"toc":%d,%s}\n' \
			$n $((hour / WEEK)) $((hour % WEEK)) $((hour % WEEK)) \
			'"af0":0,"af1":0,"sqrt_a":5153,"e":0.01,"i0":55,"omega0":10,"omega":20,
			"omega_dot":-4e-7,"delta_n":0,"i_dot":0,"cuc":0,"cus":0,"crc":1,"crs":2,
			"cic":0,"cis":0,"m0":5'
	done >ephemerides
}

# start MODEL: one that would never fix by itself.
start() {
	reload
	ephemerides
	echo ${DEADLINE}000 >/sys/class/gnss/gnss0/reply_timeout_ms
	background gnss-sim --receiver "$1" --cold --no-pulse --set cold_ttff_ms=$NEVER \
		--set warm_ttff_ms=$NEVER --set hot_ttff_ms=500
	gnss-sim --wait 'epochs>=1' --timeout $DEADLINE
}

gives_a_fix() {
	start "$1"
	gnssctl assist ephemerides --position 48.19,11.6,530 >said
	grep -q 'verified: the receiver acknowledged all 4' said
	gnss-sim --wait has_fix=1 --timeout $DEADLINE
	is "$(gnss-sim --get flash_writes)" 0
}

an_m8_is_assisted() { gives_a_fix u-blox,m8t; }

an_f9_is_assisted() {
	gives_a_fix u-blox,gnss
	gnssctl assist --ttff cold ephemerides --json | grep -q '"assisted":true'
	refuses "lists no orbits" gnssctl assist --save store
}

# The simulator believes no time that is ten minutes wrong.
refusals_are_reported() {
	start u-blox,gnss
	refuses "does not know the time" gnssctl assist ephemerides \
		--time "$(date -u -d '10 minutes' +%FT%T)"
}

attach_and_status_tell_the_make() {
	background gnss-sim --receiver u-blox,gnss --pty pty --socket sim --no-pulse
	wait_until test -e pty
	background gnssctl attach pty --baud 38400 >node 2>said
	wait_until grep -q 'name it u-blox,gnss' said
	gnssctl status "$(cat node)" --timeout $DEADLINE | grep -q 'name it u-blox,gnss'
}

run_tests an_m8_is_assisted an_f9_is_assisted refusals_are_reported \
	attach_and_status_tell_the_make
