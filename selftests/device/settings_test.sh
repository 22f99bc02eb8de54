#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Every family's settings, against a simulated receiver on the board's UARTs.
# guest: --long --only pc --receiver st,teseo-vi --receiver quectel,l26-t --receiver swift-nav,piksi-multi
# guest: --only pc --receiver st,teseo-app2 --receiver unistar,gnss --receiver gnss-epoch,generic
# shellcheck disable=SC2317

# The receivers are tested side by side, each by a copy of this script.
if [ -z "${UNIT-}" ]; then
	unit=0 failed=0
	for model in $GNSS_RECEIVERS; do
		{
			UNIT=$unit MODEL=$model sh "$0"
			echo $? >/tmp/status$unit
		} >/tmp/tap$unit 2>&1 &
		unit=$((unit + 1))
	done
	wait
	printf 'TAP version 13\n1..%d\n' $unit
	unit=0
	for model in $GNSS_RECEIVERS; do
		sed 's/^/# /' /tmp/tap$unit
		[ "$(cat /tmp/status$unit)" = 0 ] || { printf 'not ' && failed=1; }
		unit=$((unit + 1))
		echo "ok $unit $model"
	done
	exit $failed
fi

. selftests/device/control.sh

TESEO="restart suspend firmware_version antenna"
PULSE="pulse_enable pulse_width_us pulse_least_fix"

teseo_pulse() {
	changes pulse_enable 0 pulse_enabled=0
	changes pulse_width_us 2500 pulse_width_ns=2500000
	changes pulse_least_fix 2d pulse_least_fix=2d
}

teseo_engine() {
	follow_events
	get firmware_version | grep -q 'BINIMG_STA.*_SIM_ARM$'
	changes suspend 1 suspended=1
	changes suspend 0 suspended=0
	for kind in hot warm cold reboot; do
		put restart "$kind"
		is "$(ask last_restart)" "$kind"
	done
	wait_until restarts_reported 4
}

health() {
	tell antenna=short jamming=1 spoofing=1
	wait_until reads "$DIR/antenna" short
	for name; do
		wait_until reads "$DIR/$name" detected
	done
	tell antenna=ok jamming=0 spoofing=0
	wait_until reads "$DIR/antenna" ok
	for name; do
		wait_until reads "$DIR/$name" none
	done
}

status() { gnssctl status --device "$NODE" --json "$@" || :; }

# waits NAMES NEEDS: those settings are pending.
waits() { is "$(get pending)/$(get pending_needs)" "$1/$2"; }

# Commands are taken in turn, so this one ends after the settings have been restored.
settled() {
	is_heard
	put pulse_width_us "$(get pulse_width_us 2>/dev/null || echo 1000)"
}

# applied NAME: it waits for a save and a reboot, which only --apply brings.
applied() {
	waits "$1" "save reboot"
	writes=$(ask flash_writes)
	config --apply
	is "$(ask flash_writes)" $((writes + 1))
	settled
	waits "" ""
}

at_once() { waits "" ""; }

# switches ATTRIBUTE TEXT WHEN: the epochs have TEXT only while it is not off.
switches() {
	put "$1" off
	$3 "$1"
	wait_until epoch_lacks "$2"
	is "$(get "$1")" off
	put "$1" 0
	$3 "$1"
	wait_until epoch_has "$2"
}

# constellations SYSTEMS WHEN
constellations() {
	before=$(ask systems)
	put constellations "gps galileo"
	is "$(get constellations)" "gps galileo"
	[ "$2" = at_once ] || is "$(ask systems)" "$before"
	$2 constellations
	is "$(ask systems)" "$1"
	wait_until epoch_lacks '"sv":"[RC]'
	grep -q '"sv":"E' epoch
	refuses "Invalid argument" put constellations "gps loran"
	refuses "Invalid argument" put constellations ""
}

# Also: nothing before it has written the flash.
save() {
	is "$(ask flash_writes)" 0
	put save 1
	is "$(ask flash_writes)" 1
}

teseo_vi_settings() {
	has_exactly "$TESEO $PULSE" jamming spoofing constellations save position_interval_ms \
		satellite_interval_ms observation_interval_ms ephemeris_interval_ms
	start
	is "$(ask bytes_received)" 0
	is "$(get pulse_width_us) $(get pulse_least_fix)" "100000 none"
	teseo_pulse
	switches observation_interval_ms '"range"' at_once
	switches satellite_interval_ms '"az"' at_once
	switches position_interval_ms '"lat"' at_once
	changes ephemeris_interval_ms 30000 ephemeris_interval=300
	refuses "Invalid argument" put observation_interval_ms 1000
	health jamming spoofing
	save
	teseo_engine
	constellations 5 applied
}

# It heeds nothing that is sent as message 4050.
teseo_with_old_firmware() {
	start --set old_firmware=1
	wait_until reads "$DIR/jamming" none
	config page5.line2=7 2>said
	grep -q "only after a save and a reboot" said
	config page5.line2 | grep -q 0x00000007
	gnssctl send --device "$NODE" SUSPEND | grep -q 999
	put suspend 0
	constellations 5 applied
}

teseo_vi_over_nmea() {
	start --protocol nmea
	constellations 5 at_once
	teseo_pulse
	refuses "not supported" put position_interval_ms off
	save
	teseo_engine
}

teseo_pages() {
	start
	config page5.line2=0x12345678,7
	is "$(config page5 --json | grep -c -e '2","value":"0x12345678' -e '3","value":"0x0*7')" 2
	config page5.line2 --block flash | grep -q 0x00000000
	is "$(ask flash_writes)" 0
	config page5.line2=9 --save
	config page5.line2 --block flash | grep -q 0x00000009
	is "$(ask flash_writes)" 1
	is "$(config --own | wc -l)" 1024
	refuses "32-bit numbers" config page5.line15=1,2
	refuses "no such setting" config page64
	tell commands=refuse
	refuses "the receiver refused" config page5.line2=1
}

teseo_app2_settings() {
	has_exactly "$TESEO" jamming spoofing
	start
	is "$(ask bytes_received)" 0
	health jamming spoofing
	teseo_engine
}

quectel_settings() {
	has_exactly "$TESEO $PULSE" fix_period_ms constellations save assisted_gnss \
		receiver_baud satellite_interval_ms observation_interval_ms
	start
	is "$(ask bytes_received)" 0
	is "$(get fix_period_ms)" 1000
	# SBAS is not ours to switch.
	constellations 13 at_once
	refuses "Invalid argument" put constellations "gps sbas"
	refuses "Invalid argument" put constellations "gps navic"
	teseo_pulse
	changes assisted_gnss 1 assist=1
	refuses "Invalid argument" put fix_period_ms 0
	refuses "Invalid argument" put pulse_least_fix 4d
	config param303=0.25
	is "$(get fix_period_ms)" 250
	waits fix_period_ms "save reboot"
	config param303 --block default | grep -q ' 1\.0*'
	refuses "the receiver refused" config param303=fast
	# A busy emulator cannot keep up with more.
	put fix_period_ms 1000
	health
	save
	teseo_engine
}

quectel_pending() {
	start
	put fix_period_ms 1000
	config --apply
	waits "" ""
	config fix_period_ms=500 2>said
	grep -q "pending: fix_period_ms; .* 'save=1 restart=reboot'" said
	config fix_period_ms --json | grep -q '"value":"500","pending":"save reboot"'
	status | grep -q '"pending":\["fix_period_ms"\].*a save and a reboot'
	put fix_period_ms 1000
	waits "" ""
	status | grep -q '"pending":\[\]'

	# A reboot alone applies nothing, and forgets nothing.
	put fix_period_ms 500
	put restart reboot
	waits fix_period_ms "save reboot"
	settled
	waits fix_period_ms "save reboot"
	is "$(ask period_ms) $(ask flash_writes)" "1000 0"

	put save 1
	waits fix_period_ms reboot
	config --apply
	settled
	waits "" ""
	is "$(ask period_ms) $(ask flash_writes)" "500 1"

	put fix_period_ms 1000
	applied fix_period_ms
	switches observation_interval_ms '"range"' applied
}

# follows BAUD: both ends come to be at that speed.
follows() {
	await baud="$1"
	wait_until reads "$DIR/baud" "$1"
	is_heard
}

# Whoever staged the speed, and whoever saves it.
no_save_loses_the_speed() {
	start
	put reply_timeout_ms 4000
	put receiver_baud 57600
	gnssctl assist --device "$NODE" --self-trained enable
	follows 57600

	config param102=8 2>/dev/null
	# shellcheck disable=SC2016
	for sentence in '$PSTMSAVEPAR' '$PSTMSRR'; do
		gnssctl send --device "$NODE" --no-wait "$sentence"
	done
	follows 38400

	put receiver_baud 57600
	exclusively rebind
	be_patient
	put baud 38400
	config save=1 restart=reboot
	follows 57600
}

# The new speed needs the flash, so it waits until the user saves and reboots.
quectel_speed() {
	start
	old=$(get baud)
	refuses "Invalid argument" put receiver_baud 4800
	changes receiver_baud 57600 flash_writes=0
	is "$(get baud)" "$old"
	waits receiver_baud "save reboot"
	config receiver_baud=57600 save=1 restart=reboot 2>said
	is "$(get baud) $(ask baud) $(cat said)" "57600 57600 "

	tell baud_stuck=1
	config receiver_baud=230400 --save 2>said
	grep -q "after .restart=reboot" said
	times_out put restart reboot
	is "$(get baud)" 57600
	is_heard
}

piksi_settings() {
	has_exactly fix_period_ms constellations restart save pulse_width_us receiver_baud \
		observation_interval_ms receiver_port firmware_version antenna
	start
	is "$(ask bytes_received)" 0
	is "$(get firmware_version) $(get fix_period_ms)" "v3.0.17-sim 1000"
	changes fix_period_ms 500 period_ms=500
	changes observation_interval_ms 1500 observe_every=3
	changes pulse_width_us 2500 pulse_width_ns=2500000
	refuses "Invalid argument" put fix_period_ms 300
	refuses "Remote I/O error" put fix_period_ms 10
	refuses "Invalid argument" put restart warm
	health

	config pps.width=4000 pps.width | grep -q ' 4000$'
	is "$(get pulse_width_us)" 4000
	config --own --json | grep -q '{"name":"solution.soln_freq","value":"2"}'
	refuses "read-only" config system_info.firmware_version=4
	refuses "no such setting" config no.such
	save
	put restart cold
	is "$(ask last_restart)" reboot

	put observation_interval_ms 0
	constellations 5 applied
	config | grep -q '^constellations  *gps galileo$'
	changes constellations "gps galileo qzss" systems=21
	waits "" ""
}

is_filtered() { status --timeout 4 | tee found | grep -q piksi-filter; }

# The cure is the last line of the advice.
piksi_as_shipped() {
	start --set as_shipped=1
	wait_until is_filtered
	put reply_timeout_ms 200
	refuses "uart0 obeys but passes no reply" config pulse_width_us=2500
	be_patient
	await pulse_width_ns=2500000

	cure=$(jq -r '.findings[0].advice' found | tail -n 1)
	$cure --device "$NODE"
	put restart reboot
	wait_until epoch_has '"lat"'
	changes pulse_width_us 3000 pulse_width_ns=3000000
	tell fix=none
	wait_until epoch_has '"mode":"none"'
	is_filtered && fail "it is still taken for filtered"
	grep -q no-fix found
}

# It has no setting for QZSS, and does not say so.
piksi_with_old_firmware() {
	start --set old_firmware=1
	put reply_timeout_ms 3000
	is "$(get constellations)" "gps glonass galileo sbas beidou"
	refuses "Invalid argument" put constellations "gps qzss"
}

piksi_speed() {
	start
	old=$(get baud)
	refuses "Destination address" put receiver_baud 230400
	put receiver_port uart0
	tell commands=refuse
	refuses "Remote I/O error" put receiver_baud 230400
	tell commands=obey baud_stuck=1
	times_out put receiver_baud 230400
	is "$(get baud)" "$old"

	# The reply is lost across the change.
	put reply_timeout_ms 4000
	tell commands=mute baud_stuck=0
	changes receiver_baud 230400 baud=230400
	is "$(get baud)" 230400

	# It comes back at its saved speed, where the driver has to find it.
	tell commands=obey restart=reboot
	await reboots=1 baud="$old"
	await baud=230400
	wait_until reads "$DIR/baud" 230400
	put restart reboot
	await reboots=2 baud=230400
	is "$(ask flash_writes)" 0

	wait_until reads "$DIR/baud" 230400
	gnssctl send --device "$NODE" MSG_SETTINGS_SAVE
	await flash_writes=1
	put restart reboot
	is "$(get baud) $(ask baud)" "230400 230400"
}

# A setting and two of its values, the second of which the receiver must confirm.
case $MODEL in
st,teseo-app2) SETTING=suspend OLD=0 NEW=1 ;;
*) SETTING=pulse_width_us OLD=3000 NEW=4000 ;;
esac

refusal_and_silence() {
	start
	put "$SETTING" "$OLD"
	tell commands=refuse
	refuses "Remote I/O error" put "$SETTING" "$OLD"
	is "$(get "$SETTING")" "$OLD"
	tell commands=ignore
	put reply_timeout_ms 200
	refuses "timed out" put "$SETTING" "$NEW"
	is "$(get "$SETTING")" "$OLD"
	be_patient
	tell commands=obey reply_delay_ms=500
	put "$SETTING" "$NEW"
	is "$(get "$SETTING")" "$NEW"
}

# Leaves $writer waiting for a reply that will not come.
start_writer() {
	gnssctl config --device "$NODE" "$SETTING=$NEW" 2>said &
	writer=$!
	await 'commands_received>=1'
}

signal_ends_the_wait() {
	start --set commands=ignore
	start_writer
	kill "$writer"
	status=0
	wait "$writer" 2>/dev/null || status=$?
	is "$status $(cat said)" "143 "
}

unbinding_ends_the_wait() {
	start --set commands=ignore
	start_writer
	exclusively rebind
	wait "$writer" && fail "the write succeeded"
	grep -q "No such device" said
}

restart_is_noticed() {
	start
	follow_events
	put constellations gps
	put pulse_width_us 2500
	systems=$(ask systems)
	tell restart=reboot
	await reboots=1 pulse_width_ns=2500000 systems="$systems"
	wait_until restarts_reported 1
	is "$(ask flash_writes)" 0
}

# One writer stops in mid-frame all the time.
writers_never_interleave() {
	gnss-sim --receiver st,teseo-vi --no-wait --count 3 --output stream
	frames=$(gnssctl frames stream --json | wc -l)
	start
	dd if=stream of="$NODE" bs=61 status=none &
	first=$!
	cat stream stream >"$NODE" &
	for width in 1 2 3 4 5; do
		put pulse_width_us "${width}000"
	done
	wait "$first"
	wait $!
	await frames=$((3 * frames + 5))
	is "$(ask damaged_frames) $(ask stray_bytes)" "0 0"
}

# Not even by reading.
nobody_reaches_the_receiver() {
	start
	as_nobody cat "$DIR"/* >/dev/null 2>&1 || :
	# shellcheck disable=SC2016
	is "$(as_nobody sh -c 'for f; do [ -d "$f" ] || [ ! -w "$f" ] || echo "$f"; done' \
		- "$DIR"/*)" ""
	refuses "ermission denied" as_nobody gnssctl config --device "$NODE" baud=9600
	is "$(ask bytes_received)" 0
}

is_sent_nothing() {
	if [ "$MODEL" = unistar,gnss ]; then
		has_exactly
	else
		has_exactly antenna jamming spoofing
		is "$(get antenna)" unknown
	fi
	start
	config >/dev/null
	refuses "no such setting" config fix_period_ms=100
	is "$(ask bytes_received)" 0
}

# One epoch a second: a shorter probe would miss it.
speed_is_found() {
	start
	put baud auto
	put reply_timeout_ms 0
	put baud 4800
	tell baud=9600
	wait_until put baud auto
	is "$(get baud)" 9600
	is_heard
	is "$(ask bytes_received)" 0
	for bad in 0 -1 fast 4000001; do
		refuses "Invalid argument" put baud "$bad"
	done
	is "$(get baud)" 9600
}

search_ends_where_it_began() {
	exclusively rebind
	put baud 57600
	times_out put baud auto
	is "$(get baud)" 57600
}

COMMON="refusal_and_silence signal_ends_the_wait unbinding_ends_the_wait
	nobody_reaches_the_receiver"
SETTABLE="$COMMON restart_is_noticed writers_never_interleave"

# shellcheck disable=SC2086
case $MODEL in
st,teseo-vi) run_tests teseo_vi_settings teseo_vi_over_nmea teseo_pages \
	teseo_with_old_firmware $SETTABLE ;;
st,teseo-app2) run_tests teseo_app2_settings $COMMON ;;
quectel,*) run_tests quectel_settings quectel_pending quectel_speed no_save_loses_the_speed \
	$SETTABLE ;;
swift-nav,*) run_tests piksi_settings piksi_speed piksi_as_shipped \
	piksi_with_old_firmware $SETTABLE ;;
unistar,*) run_tests is_sent_nothing search_ends_where_it_began ;;
*) run_tests is_sent_nothing speed_is_found ;;
esac
