#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl assist, against simulated stores that enforce order and pacing.
# guest: --receiver quectel,l26-t
# guest: --long --only pc --receiver st,teseo-vi

# shellcheck disable=SC2317 # the tests are called by name
# shellcheck source=selftests/device/tap.sh
. selftests/device/tap.sh

NEVER=1000000000
WEEK=604800

case $GNSS_RECEIVERS in
quectel*) FORMAT=pstm ;;
*) FORMAT=rtcm3 ;;
esac

# record KIND SV SECONDS MEMBERS: a line of JSON; SECONDS is GPS time.
record() {
	printf '{"kind":"%s","sv":"%s","gps_week":%d,"toe":%d,"toc":%d,%s}\n' \
		"$1" "$2" $(($3 / WEEK)) $(($3 % WEEK)) $(($3 % WEEK)) \
		"\"af0\":1e-4,\"af1\":0,$4"
}

# Writes 16 current ephemerides to "ephemerides", and 4 almanacs to "almanacs".
invent_data() {
	now=$(($(date +%s) - 315964800))
	hour=$((now - now % 3600))
	week=$((now - now % WEEK))
	orbit='"sqrt_a":5440,"e":0.01,"i0":55,"omega0":10,"omega":20,"omega_dot":-4e-7'
	terms='"delta_n":0,"i_dot":0,"cuc":0,"cus":0,"crc":1,"crs":2,"cic":0,"cis":0'
	state='"x":2e7,"y":1e7,"z":-1e7,"vx":1,"vy":-2,"vz":3,"ax":0,"ay":0,"az":0'
	for n in 6 7 8 9; do
		record ephemeris "G0$n" "$hour" "$orbit,$terms,\"m0\":$n"
		record ephemeris "E0$n" "$hour" "$orbit,$terms,\"m0\":$n"
		record ephemeris "C0$n" $((hour + 14)) "$orbit,$terms,\"m0\":$n"
		record ephemeris "R0$n" $((now - now % 900 + 18)) "$state,\"channel\":$((n - 9))"
		record almanac "G0$n" "$week" "$orbit,\"m0\":$n" >&3
	done >ephemerides 3>almanacs
}

patience() { echo "$1" >/sys/class/gnss/gnss0/reply_timeout_ms; }

# A receiver that knows nothing, and would never fix by itself.
start_receiver() {
	invent_data
	patience 30000
	background gnss-sim --receiver "$GNSS_RECEIVERS" --cold --rate 2 --no-pulse \
		--set cold_ttff_ms="$NEVER" --set warm_ttff_ms="$NEVER" --set hot_ttff_ms=500
	gnss-sim --wait 'epochs>=1' --timeout "$DEADLINE"
}

stored() {
	gnssctl assist --save listing
	gnssctl ephem listing --json | grep -c "\"$1\""
}

upload_gives_a_fix_and_survives_a_cold_start() {
	start_receiver
	gnssctl assist almanacs - --position 48.19,11.6,530 <ephemerides >said
	grep -q 'sent the time, 16 ephemerides, 4 almanacs' said
	grep -q 'verified: the receiver lists all 20' said
	gnss-sim --wait has_fix=1 --timeout "$DEADLINE"

	gnssctl assist --save saved
	gnssctl ephem ephemerides almanacs --to "$FORMAT" -o sent
	is "$(gnssctl ephem saved --json | sort)" "$(gnssctl ephem sent --json | sort)"

	gnss-sim --tell restart=cold
	gnss-sim --wait has_fix=0 --timeout "$DEADLINE"
	gnssctl assist --restore saved --no-verify
	gnss-sim --wait has_fix=1 --timeout "$DEADLINE"
	is "$(gnss-sim --get flash_writes)" 0
}

# Without these the test above would prove nothing of order and pacing.
the_receiver_enforces_its_rules() {
	start_receiver
	gnssctl ephem ephemerides --to "$FORMAT" -o burst
	gnssctl ephem ephemerides --to "$FORMAT" --count 1 -o one

	cat one >/dev/gnss0
	echo old >listing
	refuses 'nothing to save' gnssctl assist --save listing
	is "$(cat listing)" old

	gnssctl assist almanacs --no-verify
	cat one >/dev/gnss0
	is "$(stored ephemeris)" 0

	# A busy board might space even these, unless the receiver reads them at once.
	kill -STOP "${started%% *}"
	cat burst >/dev/gnss0
	sleep 1
	kill -CONT "${started%% *}"
	[ "$(stored ephemeris)" -lt 16 ] || fail "a burst was stored whole"
}

ttff() {
	gnssctl assist --json --timeout "$DEADLINE" --ttff "$@" >said
	sed 's/.*"ttff":\([0-9]*\).*/\1/' said
}

assistance_shortens_the_first_fix() {
	start_receiver
	# Only the upload can bring these about.
	ttff cold ephemerides almanacs --position 48.19,11.6
	ttff warm ephemerides
	refuses 'no fix within 2 s' gnssctl assist --ttff cold --timeout 2

	gnss-sim --tell cold_ttff_ms=2500
	[ "$(ttff cold)" -ge 2 ] || fail "an unassisted start took $(cat said)"
}

refusals_say_why() {
	start_receiver
	gnss-sim --tell commands=refuse
	refuses 'refused the time' gnssctl assist ephemerides
	gnss-sim --tell commands=ignore
	patience 200
	refuses 'no answer to the time' gnssctl assist ephemerides

	before=$(gnss-sim --get bytes_received)
	refuses 'the data is stale' gnssctl assist ephemerides \
		--time "$(date -u -d tomorrow +%FT%T)"
	refuses 'NMEA only' gnssctl assist --self-trained status
	today=$(date +%s)
	date -s @100000 >/dev/null
	gnssctl assist ephemerides 2>said || true
	date -s "@$today" >/dev/null
	grep -q 'the system clock is not set: it says 1970-01-02' said
	is "$(gnss-sim --get bytes_received)" "$before"
}

a_lost_record_is_sent_again() {
	start_receiver
	gnss-sim --tell commands=ignore spare_commands=10
	background gnssctl assist ephemerides --protocol nmea >said 2>&1
	gnss-sim --wait 'commands_received>=13' --timeout "$DEADLINE"
	gnss-sim --tell commands=obey
	wait $!
	grep -q 'sending again' said
	grep -q 'lists all 16' said
}

self_trained_assistance() {
	start_receiver
	gnssctl assist --self-trained enable
	is "$(gnss-sim --get assist flash_writes | tr '\n' ' ')" '1 1 '
	is "$(gnssctl assist --self-trained status)" 'predictions are complete'
	gnssctl assist --self-trained clear
	gnssctl assist --self-trained stop
	is "$(gnss-sim --get assist)" 0
	gnss-sim --tell commands=refuse
	refuses 'refused' gnssctl assist --self-trained start
}

the_device_is_a_source() {
	start_receiver
	gnssctl assist ephemerides --no-verify
	gnss-sim --wait has_fix=1 --timeout "$DEADLINE"
	background gnssctl ephem --sv G --count 4 --to rinex -o live.nav
	wait_until sh -c 'gnssctl assist --save - >/dev/null && test -e live.nav'
	is "$(grep -c '^G0[6-9] 20' live.nav)" 4
}

# The sanitizers make that board slow, and the rest adds no kernel path.
[ "$GNSS_BOARD" != arm ] || run_tests upload_gives_a_fix_and_survives_a_cold_start

# What does not depend on the protocol is tried on one receiver.
if [ "$FORMAT" = pstm ]; then
	set -- the_receiver_enforces_its_rules a_lost_record_is_sent_again self_trained_assistance
else
	set -- refusals_say_why the_device_is_a_source
fi
run_tests upload_gives_a_fix_and_survives_a_cold_start assistance_shortens_the_first_fix "$@"
