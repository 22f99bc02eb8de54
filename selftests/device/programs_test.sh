#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Unmodified programs on the device; gnssctl attach and events; the ABI's manual.
# guest: --long --receiver gnss-epoch,generic --receiver swift-nav,piksi-multi --receiver none

. selftests/device/tap.sh

CLASS=/sys/class/gnss
GNSS0=$CLASS/gnss0
GPSD_PORT=2947
RELAY_PORT=2101

# holds PID PATTERN: the process has such a descriptor.
holds() {
	find "/proc/$1/fd" -lname "$2" | grep -q .
}

# tcp_state PORT STATE: 0A is listening, 01 established.
tcp_state() {
	grep -Eq "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ $2 " /proc/net/tcp
}

has_lines() {
	[ "$(wc -l <"$1")" -ge "$2" ]
}

# has_frames FILE WANTED: its RTCM3 frames are exactly those.
has_frames() {
	gnssctl frames "$1" --protocol rtcm3 --raw 2>/dev/null | cmp -s - "$2"
}

# Only the test ends an epoch early, however slowly the guest runs.
start_afresh() {
	reload
	echo 3600000 >$GNSS0/quiet_ms
}

# follow NAME [ARGUMENT...]: epochs go to NAME.json.
follow() {
	follow_name=$1
	shift
	background gnssctl epochs --json "$@" >"$follow_name.json" 2>"$follow_name.log"
	wait_until holds $! 'anon_inode:gnss-epoch'
}

# attach ARGUMENT...: sets $node and $attached.
attach() {
	rm -f node
	background gnssctl attach "$@" >node
	attached=$!
	wait_until test -s node
	node=$(cat node)
}

# play_in_step FILE NAME...: slowly enough for those followers.
play_in_step() {
	split -b 40000 "$1" piece.
	shift
	for piece in piece.*; do
		gnss-sim --play "$piece"
		for name; do
			wait_until has_lines "$name.json" "$(cat $GNSS0/statistics/epochs)"
		done
	done
	echo 10 >$GNSS0/quiet_ms
}

same_epochs() {
	sed 's/"host":{[^}]*},//' "$1" | cmp - "$2"
}

whole_capture_gives_its_epochs() {
	need_captures
	capture=$CAPTURES/rtcm3/oem729-msm7-all-eph.rtcm3
	gnssctl epochs "$capture" --json >file.json
	start_afresh
	follow device
	play_in_step "$capture" device
	wait_until has_lines device.json 60
	same_epochs device.json file.json
	is "$(cat $CLASS/gnss1/statistics/bytes)" 0
}

gpsd_shares_the_node_with_other_readers() {
	need_captures
	capture=$CAPTURES/nmea/quectel-l76k-nmea.log
	gnssctl epochs "$capture" --json >file.json
	total=$(wc -l <file.json)
	start_afresh

	background gpsd -N -n -S $GPSD_PORT /dev/gnss0
	wait_until holds $! /dev/gnss0
	wait_until tcp_state $GPSD_PORT 0A
	background gpspipe -w 127.0.0.1:$GPSD_PORT >gpsd.json
	wait_until grep -q '"class":"WATCH"' gpsd.json
	follow first
	follow second
	follow stalled
	stalled=$!
	kill -STOP $stalled

	play_in_step "$capture" first second
	for name in first second; do
		wait_until has_lines $name.json "$total"
		same_epochs $name.json file.json
	done

	# gpsd reports the position of an epoch late in the capture.
	wanted=$(sed -n "$((total - 2))p" file.json | jq -r '"\(.utc) \(.fix.lat)"')
	wait_until grep -q "\"class\":\"TPV\".*${wanted% *}" gpsd.json
	grep "\"class\":\"TPV\".*${wanted% *}" gpsd.json | tail -n 1 |
		jq -e ".mode == 3 and (.lat - ${wanted#* } | fabs) < 1e-7" >/dev/null

	kill -CONT $stalled
	wait_until grep -q "^{\"seq\":$total," stalled.json
	lost=$((total - $(wc -l <stalled.json)))
	echo "of $total epochs the stalled reader lost $lost"
	grep -q "fell behind and lost $lost " stalled.log
}

str2str_relays_both_ways() {
	need_captures
	gnssctl frames "$CAPTURES/rtcm3/piksi-msm5-5hz.rtcm3" --raw >rtcm3
	start_afresh

	background str2str -in serial://gnss0 -out tcpsvr://:$RELAY_PORT 2>base.log
	wait_until holds $! /dev/gnss0
	wait_until tcp_state $RELAY_PORT 0A

	# The second receiver is the rover, and has another writer too.
	background cat /dev/gnss-wire1 >corrections
	background str2str -in tcpcli://127.0.0.1:$RELAY_PORT -out serial://gnss1 2>rover.log
	wait_until holds $! /dev/gnss1
	wait_until grep -q '\[CC' base.log
	# shellcheck disable=SC2016 # the dollar starts a sentence
	background sh -c 'while printf "\$PTEST*46\r\n"; do sleep 0.01; done' >/dev/gnss1

	gnss-sim --play rtcm3 --chunk 100
	wait_until has_frames corrections rtcm3
	gnssctl frames corrections --type PTEST --count 1 | grep -q PTEST
}

example_prints_fixes() {
	reload
	background gnss-sim --receiver gnss-epoch,generic --rate 5 --position 48,11,500 --speed 0
	"$GNSS_BUILD/examples/print-fixes" >fixes
	is "$(awk '{ printf "%.2f %.2f\n", $1, $2 }' fixes | uniq -c | tr -s ' ')" " 5 48.00 11.00"
}

ppstest_sees_pulses() {
	reload
	background gnss-sim --receiver gnss-epoch,generic
	background ppstest /dev/pps0 >pulses
	wait_until grep -q 'sequence: 2 ' pulses
}

anyone_can_follow_events() {
	reload
	background setpriv --reuid=65534 --regid=65534 --clear-groups \
		gnssctl events --device /dev/gnss1 --initial --json >events.json
	wait_until grep -q '"present".*"swift-nav,piksi-multi"' events.json
	background gnssctl events --initial >events.txt
	wait_until grep -q 'gnss0 present gnss-epoch,generic on serial0-0' events.txt

	allow_jitter 1
	background gnss-sim --receiver swift-nav,piksi-multi --unit 1 --rate 1
	wait_until grep -q '"fix-gained".*"mode":"3d"' events.json
	wait_until grep -q '"time-state".*"state":"locked"' events.json
	gnss-sim --unit 1 --tell antenna=short
	wait_until grep -q '"alarms":\["antenna-short"\]' events.json
	gnss-sim --unit 1 --tell restart=reboot
	wait_until grep -q '"restart"' events.json
	wait_until grep -q 'gnss1 alarms antenna-short$' events.txt
	wait_until grep -q 'gnss0 silent$' events.txt
	is "$(jq -sc 'map(.device) | unique' events.json)" '["gnss1"]'
}

attach_lasts_until_the_hang_up() {
	reload ldisc=24
	background gnss-sim --receiver quectel,l26-dr --pty pty --rate 5 --no-pulse
	simulator=$!
	wait_until test -e pty
	attach pty --receiver quectel,l26-dr
	is "$node" /dev/gnss2
	is "$(cat $CLASS/gnss2/compatible)" quectel,l26-dr
	is "$(gnssctl epochs "$node" --json --count 2 | jq -rs '.[1].fix.mode')" 3d
	refuses "already attached" gnssctl attach pty

	kill $simulator
	wait $attached || status=$?
	is "${status-0}" 1
	wait_until test ! -e "$node"
}

settings_reach_a_receiver_on_a_pty() {
	reload
	background gnss-sim --receiver quectel,l26-t --pty pty --socket sim --no-pulse
	simulator=$!
	wait_until test -e pty
	attach pty --receiver quectel,l26-t
	config="gnssctl config --device $node"
	$config reply_timeout_ms=${DEADLINE}000 pulse_width_us=2500
	is "$(gnss-sim --socket sim --get pulse_width_ns)" 2500000

	gnss-sim --socket sim --tell restart=reboot
	gnss-sim --socket sim --timeout $DEADLINE --wait reboots=1 pulse_width_ns=2500000

	gnss-sim --socket sim --tell commands=refuse
	refuses "the receiver refused" sh -c "$config pulse_width_us=3500"
	is "$(cat "$CLASS/${node#/dev/}/pulse_width_us")" 2500

	gnss-sim --socket sim --tell commands=ignore
	heard=$(gnss-sim --socket sim --get commands_received)
	background sh -c "$config pulse_width_us=3500" 2>said
	gnss-sim --socket sim --timeout $DEADLINE --wait "commands_received>=$((heard + 1))"
	kill $simulator
	wait $! || status=$?
	is "${status-0} $(cat said)" "1 gnssctl: pulse_width_us: No such device"
}

attach_takes_the_pulse_from_dcd() {
	reload
	attach /dev/gnss-tty2 --baud 115200
	allow_jitter 2
	background gnss-sim --receiver gnss-epoch,generic --unit 2
	wait_until reads $CLASS/gnss2/time/state locked
	gnssctl events --device "$node" --initial --timeout 0.1 | grep -q 'generic on ttyS3'

	kill $attached
	wait $attached || :
	test ! -e "$node"
	is "$(stty -F /dev/gnss-tty2 speed)" 9600
}

attach_says_why_it_fails() {
	reload
	refuses "not a serial port" gnssctl attach /dev/null
	refuses "no receiver is called" gnssctl attach /dev/gnss-tty2 --receiver acme,gps
	refuses "--baud needs" gnssctl attach /dev/gnss-tty2 --baud fast
	refuses "needs root" setpriv --bounding-set=-sys_admin gnssctl attach /dev/gnss-tty2
	reload ldisc=-1
	refuses "without its line discipline" gnssctl attach /dev/gnss-tty2
	reload
}

# attributes DIRECTORY: the driver's own, without those of the driver core.
attributes() {
	find "$1/" \( -name power -o -name 'pps*' -type d -o -name 'ptp*' -type d \) -prune \
		-o -type f ! -name dev ! -name uevent -printf '%P\n'
}

every_attribute_is_documented() {
	reload
	attributes $GNSS0 >found
	attributes $CLASS/gnss1 >>found
	for compatible in $(modinfo -F alias "$GNSS_MODULE" | sed -n 's/^of:.*C\(.*[^*]\)$/\1/p'); do
		attach /dev/gnss-tty2 --receiver "$compatible"
		attributes "$CLASS/${node#/dev/}" >>found
		stop_background
	done
	sort -u found >present
	sed -n 's|^What:\s*/sys/class/gnss/gnssN/||p' "$TOP"/Documentation/ABI/testing/* |
		sort >documented
	diff documented present
	echo "$(wc -l <present) attributes"
}

receiver_takes_at_most_576_kib() {
	reload
	pages() {
		sed -n 's/.*\[gnss_epoch\].* pages=\([0-9]*\).*/\1/p' /proc/vmallocinfo |
			awk '{ sum += $1 } END { print sum }'
	}
	kib=$(($(pages) * 4 / 2))
	echo "$kib KiB of buffers a receiver"

	# 40 KiB are left for 64 subscriptions of 16 filters, and 16 for small things.
	[ $kib -gt 256 ]
	[ $kib -le $((576 - 56)) ]
}

run_tests whole_capture_gives_its_epochs gpsd_shares_the_node_with_other_readers \
	str2str_relays_both_ways example_prints_fixes ppstest_sees_pulses \
	anyone_can_follow_events attach_lasts_until_the_hang_up \
	settings_reach_a_receiver_on_a_pty \
	attach_takes_the_pulse_from_dcd attach_says_why_it_fails \
	every_attribute_is_documented receiver_takes_at_most_576_kib
