#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The simulator goes by the emulated UART, with or without the driver.
# guest: --max-baud 115200 --receiver none --no-module

. selftests/device/tap.sh

# Holds the port open as standard input, at speed $1.
open_port() {
	exec </dev/gnss-tty0
	stty raw -echo clocal "$1"
}

hears_sentences() { head -c 4000 | grep -aq 'GGA,'; }

a_closed_port_has_no_speed() {
	is "$(cat /dev/gnss-baud0)" 0
}

the_speed_is_the_divisors() {
	open_port 9600
	is "$(cat /dev/gnss-baud0)" 9600
	stty 115200
	is "$(cat /dev/gnss-baud0)" 115200
}

a_speed_beyond_the_uart_is_noise() {
	open_port 115200
	stty 460800 || :
	is "$(cat /dev/gnss-baud0)" 115200
	background gnss-sim --receiver gnss-epoch,generic --no-pulse --baud 460800
	! hears_sentences || fail "sentences came through at the wrong speed"
	gnss-sim --tell baud=115200
	wait_until hears_sentences
}

run_tests a_closed_port_has_no_speed the_speed_is_the_divisors a_speed_beyond_the_uart_is_noise
