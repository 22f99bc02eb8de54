#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A u-blox as shipped: its settings and roles, a surveyed base, and other programs.
# guest: --long --receiver u-blox,gnss --baud 38400

. selftests/device/control.sh

GPSD_PORT=2947
PLACE=35.68,139.77,80
# The same by RTKLIB's pos2ecef(), and a place a few metres from it.
ECEF="-3959944.4562 3349968.2195 3699455.3042"
NEARBY="-3959941.0001 3349968.0000 3699455.9999"

start_f9p() { start --speed 0 --position $PLACE; }

start_m8t() {
	exclusively rebind
	put baud 9600
	background gnss-sim --receiver u-blox,m8t --no-pulse --speed 0 --position $PLACE "$@"
	is_heard
	be_patient
}

# sends PROTOCOL TYPE: leaves the frame in a file.
sends() {
	gnssctl frames "$NODE" --protocol "$1" --type "$2" --count 1 --timeout $DEADLINE \
		--json >frame
	test -s frame || fail "no $1 $2"
}

station_is() {
	sends rtcm3 1005
	gnssctl frames "$NODE" --protocol rtcm3 --type 1005 --count 1 --raw | gpsdecode >station
	jq -e --arg wanted "$1" '[.x, .y, .z] == ($wanted | split(" ") | map(tonumber))' station \
		>/dev/null || fail "$(cat station)"
}

common_settings() {
	changes fix_period_ms 500 period_ms=500
	changes constellations "gps galileo" systems=5
	changes pulse_width_us 2500 pulse_width_ns=2500000
	changes pulse_least_fix none pulse_least_fix=none
	changes pulse_enable 0 pulse_enabled=0
	changes assisted_gnss 1 assist=1
	changes suspend 1 suspended=1
	changes suspend 0 suspended=0
	put restart warm
	is "$(ask last_restart) $(ask flash_writes)" "warm 0"
	refuses "refused" config fix_period_ms=10
	put save 1
	is "$(ask saved_period_ms)" 500
}

f9p_settings() {
	start_f9p
	get firmware_version | grep -q "FWVER=HPG 1.50, PROTVER=27.50, MOD=ZED-F9P"
	is "$(get constellations)" "gps glonass galileo sbas qzss beidou"
	common_settings
}

m8t_settings() {
	start_m8t
	get firmware_version | grep -q MOD=LEA-M8T
	refuses "M8 or older has no keys" config CFG-RATE-MEAS
	refuses "raise receiver_baud" config role=base
	config role=time
	sends ubx $((0x0d01))
	common_settings
}

# Byte by byte, the ACK of the poll is still on its way when the write could leave.
a_polls_ack_is_not_the_next_commands() {
	start_m8t --chunk 1
	get fix_period_ms >/dev/null
	tell commands=refuse spare_commands=1
	refuses "Remote I/O error" put fix_period_ms 500
	is "$(ask period_ms)" 1000
}

keys_by_name_and_number() {
	start_f9p
	config CFG-RATE-MEAS=250 cfg-tp-ant_cabledelay=-20 0x20110021=4
	is "$(get fix_period_ms)" 250
	is "$(config --json 0x30050001 CFG-NAVSPG-DYNMODEL | jq -r '.name + "=" + .value' | xargs)" \
		"CFG-TP-ANT_CABLEDELAY=-20 CFG-NAVSPG-DYNMODEL=4"
	is "$(config --json --block default CFG-RATE-MEAS | jq -r .value)" 1000
	is "$(config 0x3021ffff | wc -l)" 3
	config --own >keys
	[ "$(wc -l <keys)" -gt 128 ] && is "$(sort keys | uniq -d)" ""
	refuses "no such key" config 0x20ff0001
	refuses "in its flash" config --block flash CFG-RATE-MEAS
	refuses "refused the key or its value" config CFG-RATE-MEAS=1
	refuses "fits this key" config CFG-RATE-MEAS=65536
	refuses "fits this key" config CFG-TP-TP1_ENA=2
	refuses "8 digits" config 0x302100
	refuses "key's number" config CFG-NO-SUCH
	is "$(ask flash_writes)" 0
	config CFG-RATE-MEAS=500 --save
	is "$(ask saved_period_ms)" 500
}

# The manual's recipe, with a shorter survey.
one_command_makes_a_surveyed_base() {
	start_f9p
	config role=base survey_in_s=6
	as_nobody gnssctl status --json | jq -e '.survey.state == "running"' >/dev/null
	wait_until reads "$DIR/survey_state" "done"
	gnssctl status | grep -q '^survey  *done after 6 s'
	for number in 1077 1087 1097 1127 1230; do
		sends rtcm3 $number
	done
	station_is "$ECEF"
	is "$(get fixed_position)" "$ECEF"
	refuses "ermission denied" as_nobody cat "$DIR/fixed_position"
	is "$(ask flash_writes)" 0
}

a_stated_position_outlasts_a_reboot() {
	start_f9p
	for bad in $PLACE "1 2" "$ECEF 4" "x y z" ""; do
		refuses "Invalid argument" put fixed_position "$bad"
	done
	config survey_in_s=600 role=base "fixed_position=$NEARBY"
	is "$(get survey_in_s) $(get survey_state)" "0 none"
	put restart reboot
	station_is "$NEARBY"

	config role=rover
	is "$(get fixed_position)" none
}

# The ACK leaves at the new speed, and is lost.
a_role_follows_the_speed() {
	start_f9p
	config role=base
	sends rtcm3 1077
	put reply_timeout_ms 0
	put receiver_baud 19200
	is "$(get baud) $(ask baud)" "19200 19200"
	sends rtcm3 1074
}

gpsd_and_ubxtool_work_beside_it() {
	start_f9p
	background gpsd -b -N -n -S $GPSD_PORT "$NODE"
	config role=base "fixed_position=$ECEF"
	wait_until gpspipe -w -n 1 127.0.0.1:$GPSD_PORT >/dev/null 2>&1
	background gpspipe -w 127.0.0.1:$GPSD_PORT >gpsd.json
	wait_until grep -q '"class":"TPV".*"lat":35.68000' gpsd.json
	wait_until grep -q '"driver":"u-blox"' gpsd.json

	# ubxtool opens only terminals.
	background socat "$NODE" "pty,link=$PWD/ubx,rawer"
	wait_until test -e ubx
	ubxtool -f ubx -P 27.50 -w 5 -p MON-VER | grep -q MOD=ZED-F9P
	is "$(get pulse_width_us)" 100000
	ubxtool -f ubx -P 27.50 -w 1 -z CFG-TP-LEN_LOCK_TP1,2000 >/dev/null
	await pulse_width_ns=2000000
	is "$(get pulse_width_us)" 2000
	station_is "$ECEF"
}

run_tests f9p_settings m8t_settings a_polls_ack_is_not_the_next_commands keys_by_name_and_number \
	one_command_makes_a_surveyed_base a_stated_position_outlasts_a_reboot \
	a_role_follows_the_speed gpsd_and_ubxtool_work_beside_it
