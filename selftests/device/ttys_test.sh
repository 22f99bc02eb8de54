#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Ttys that are no 16550: USB CDC-ACM, and a UART that does not watch DCD.
# guest: --long --only pc --modprobe dummy_hcd --modprobe usb_f_acm --modprobe g_serial --modprobe cdc_acm
# guest: --only arm --receiver none
# shellcheck disable=SC2317

. selftests/device/tap.sh

attach() {
	background gnssctl attach "$@" >node 2>said
	wait_until test -s node
	node=$(cat node)
}

# At 300 baud, the burst would have taken a quarter of a minute.
a_burst_over_usb_is_not_dated_back() {
	gnss-sim --receiver gnss-epoch,generic --no-wait --count 3 --output burst
	wait_until test -e /dev/ttyACM0
	attach /dev/ttyACM0 --baud 300
	exec 3<>/dev/ttyGS0
	stty raw -echo <&3
	before=$(date +%s.%N)
	background gnssctl epochs "$node" --json --count 1 >epoch
	wait_until sent_and_seen
	is "$(jq ".host.first_byte_real >= $before" epoch)" true
}

sent_and_seen() {
	cat burst >&3
	test -s epoch
}

a_port_without_dcd_gets_no_clock_and_says_so() {
	attach /dev/gnss-tty0
	grep -q 'does not report changes of DCD' said
	is "$(cat /sys/class/gnss/gnss0/time/reason)" not-wired
	test ! -e /dev/pps0
	test ! -e /dev/ptp0
}

if [ "$GNSS_BOARD" = arm ]; then
	run_tests a_port_without_dcd_gets_no_clock_and_says_so
else
	run_tests a_burst_over_usb_is_not_dated_back
fi
