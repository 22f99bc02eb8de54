#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl on a device.
# guest: --receiver st,teseo-vi
# shellcheck disable=SC2119,SC2317 # the tests are called by name

. selftests/device/tap.sh

# It holds a subscription, and has let go of the node.
subscribed() {
	find "/proc/$1/fd" -lname 'anon_inode:*' | grep -q . &&
		! find "/proc/$1/fd" -lname '/dev/gnss*' | grep -q .
}

without_host() {
	jq -c 'del(.seq, .host)' "$1"
}

device_equals_file() {
	gnss-sim --receiver st,teseo-vi --no-wait --count 3 --output capture
	gnssctl epochs capture --json >file.json
	gnssctl frames capture --type EPVT,1077 --json >file.frames

	background gnssctl epochs --json --count "$(wc -l <file.json)" >device.json
	epochs=$!
	background gnssctl frames --type EPVT,1077 --json --count 6 >device.frames
	frames=$!
	wait_until subscribed "$epochs"
	wait_until subscribed "$frames"
	gnss-sim --play capture
	wait "$epochs"
	wait "$frames"

	is "$(without_host device.json)" "$(without_host file.json)"
	is "$(jq -s 'all(.host.first_byte_raw > 0)' device.json)" true
	is "$(jq -s 'any(.host)' file.json)" false
	cmp device.frames file.frames
}

a_date_applies_to_a_device() {
	gnss-sim --receiver st,teseo-vi --no-wait --count 3 --output capture \
		--start 2019-03-05T12:00:00
	gnssctl frames capture --type 1077 --raw >undated
	background gnssctl epochs --json --count 1 --date 2019-03-05 >device.json
	wait_until subscribed $!
	gnss-sim --play undated
	wait $!
	is "$(jq .gps_week device.json)" 2043
}

silence_times_out() {
	reload
	is "$(gnssctl epochs --timeout 0.2 --summary --json | jq .epochs)" 0
	refuses "did not reply" gnssctl send TXREQ message_id=11 --timeout 0.2
}

send_shows_replies() {
	background gnss-sim --receiver st,teseo-vi
	gnss-sim --wait 'epochs>=1'
	is "$(gnssctl send TXREQ message_id=11 --json --timeout 30 | jq -r .name)" FWVER
	gnssctl send PPS cmd_type=1 on_off=0 --timeout 30 >reply
	is "$(cat reply)" "rtcm3 4050.19 RESP response_id=1 response=0"
	is "$(gnss-sim --get pulse_enabled)" 0

	gnss-sim --tell commands=refuse
	refuses refused gnssctl send PPS cmd_type=1 on_off=1 --timeout 30
}

failures_are_explained() {
	refuses "no such receiver" gnssctl epochs /dev/gnss7
	refuses "not a receiver" gnssctl send SUSPEND --device /dev/null
	gnssctl frames --protocol unistar --timeout 0.1 2>said
	grep -q "does not look for" said
	chmod 600 /dev/gnss0
	refuses "dialout" setpriv --reuid=65534 --regid=65534 --clear-groups \
		gnssctl epochs
}

removal_is_a_failure() {
	background gnssctl epochs 2>said
	wait_until subscribed $!
	port=$(readlink -f /sys/class/gnss/gnss0/device)
	driver=$(readlink -f "$port/driver")
	echo "${port##*/}" >"$driver/unbind"
	status=0
	wait $! || status=$?
	reload
	is "$status" 1
	grep -q "was removed" said
}

catches_sigint() {
	grep -q '^SigCgt:.*[2367abef]$' "/proc/$1/status"
}

ctrl_c_ends_each_command() {
	echo 60000 >/sys/class/gnss/gnss0/reply_timeout_ms
	background gnss-sim --receiver gnss-epoch,generic --pty pty --no-pulse
	wait_until test -e pty
	for command in epochs frames events "send TXREQ message_id=11 --timeout 60" \
		"status --timeout 60" "config pulse_enable=0" "assist --ttff cold" "attach pty"; do
		# shellcheck disable=SC2086 # the command's words
		background gnssctl $command 2>said
		wait_until grep -qx gnssctl /proc/$!/comm
		wait_until catches_sigint $!
		wait_until grep -q '^State:.S' /proc/$!/status
		kill -INT $!
		status=0
		wait $! || status=$?
		is "$command: $status $(cat said)" "$command: 130 "
	done
	reload
}

a_closed_pipe_ends_each_command() {
	background gnss-sim --receiver st,teseo-vi
	gnss-sim --wait 'epochs>=1'
	background gnss-sim --receiver gnss-epoch,generic --pty pty --no-pulse
	wait_until test -e pty
	mkfifo pipe
	for command in epochs frames status config "send TXREQ message_id=11 --timeout 30" \
		"events --initial" "attach pty" "assist --ttff warm --runs 100"; do
		# The status of "status" is its verdict on the receiver.
		# Opening the pipe both ways first keeps the second open from blocking.
		# shellcheck disable=SC2086,SC2094
		gnssctl $command 3<>pipe >pipe 3<&- 2>said ||
			is "$command: $? $(cat said)" "status: 1 "
	done
}

run_tests device_equals_file a_date_applies_to_a_device silence_times_out \
	send_shows_replies failures_are_explained removal_is_a_failure \
	ctrl_c_ends_each_command a_closed_pipe_ends_each_command
