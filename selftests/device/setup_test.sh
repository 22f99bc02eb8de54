#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl setup, as run without systemd, when the receiver or the file lets it down.
# guest: --only pc --long --receiver none --max-baud 115200

. selftests/device/tap.sh

RECEIVER=/sys/class/gnss/gnss0

# attach LINE...: a Quectel whose entry ends in these, from line 4 on.
attach() {
	printf '%s\n' "[roof]" "port = /dev/gnss-tty0" "receiver = quectel,l26-t" "$@" >conf
	background gnssctl setup --file conf /dev/gnss-tty0 >node
	wait_until reads node /dev/gnss0
}

a_bad_setting_costs_no_other() {
	attach "baud = 115200" "set pulse_witdh_us = 1" "set pulse_width_us = 2000"
	background gnss-sim --receiver quectel,l26-t --baud 115200
	status=0
	gnssctl setup --file conf /dev/gnss0 2>said || status=$?
	is "$status $(grep conf: said)" "2 gnssctl: conf:5: /dev/gnss0 did not take pulse_witdh_us=1"
	is "$(gnss-sim --get pulse_width_ns)" 2000000
}

a_silent_receiver_is_waited_for() {
	attach "baud = 115200" "set pulse_width_us = 3000" "set time/holdover_s = 7"
	background gnssctl setup --file conf /dev/gnss0
	setup=$!
	wait_until reads $RECEIVER/time/holdover_s 7
	background gnss-sim --receiver quectel,l26-t --baud 115200
	wait $setup
	is "$(gnss-sim --get pulse_width_ns)" 3000000
}

a_receiver_that_goes_is_no_fault_of_the_file() {
	attach "baud = 115200"
	holder=$!
	background gnssctl setup --file conf /dev/gnss0 2>said
	wait_until grep -q silent said
	kill $holder
	status=0
	wait $! || status=$?
	is $status 1
}

a_speed_that_the_port_lacks_is_named() {
	attach "baud = 460800"
	refuses "conf:4: /dev/gnss0 cannot be set to 460800" gnssctl setup --file conf /dev/gnss0
}

run_tests a_bad_setting_costs_no_other a_silent_receiver_is_waited_for \
	a_receiver_that_goes_is_no_fault_of_the_file a_speed_that_the_port_lacks_is_named
