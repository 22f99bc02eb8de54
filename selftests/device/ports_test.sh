#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Ports as boards have them: slow, without a true speed, going away, or asleep.
# guest: --long --only pc --max-baud 115200 --receiver quectel,l26-t --sleeping-gpio --receiver swift-nav,piksi-multi --property max-speed=57600 --baud 38400 --receiver none
# shellcheck disable=SC2317

. selftests/device/control.sh

a_speed_beyond_the_uart_never_reaches_the_receiver() {
	start
	refuses "Invalid argument" put receiver_baud 460800
	config receiver_baud=460800 save=1 restart=reboot 2>/dev/null && fail "it was accepted"
	is "$(ask flash_writes) $(ask reboots) $(get receiver_baud)" "0 0 115200"
	refuses "Invalid argument" put baud 460800
	is "$(get baud) $(cat /dev/gnss-baud0)" "115200 115200"
	put receiver_baud 57600
	is_heard
}

max_speed_is_honoured() {
	DIR=/sys/class/gnss/gnss1
	refuses "Invalid argument" put baud 115200
	refuses "Invalid argument" put receiver_baud 115200
	is "$(get baud) $(cat /dev/gnss-baud1)" "38400 38400"
	put baud 57600
	is "$(cat /dev/gnss-baud1)" 57600
}

has_left() { ! reads /dev/gnss-baud1 "$1"; }

# As if a busy host had held it back since before the switch, past the settling.
one_stale_frame_proves_no_speed() {
	DIR=/sys/class/gnss/gnss1
	old=$(get baud)
	put reply_timeout_ms 1500
	put baud auto 2>said &
	wait_until has_left "$old"
	sleep 0.5
	# shellcheck disable=SC2016 # a sentence
	printf '$GPTXT,01,01,02,A*0C\r\n' >/dev/gnss-wire1
	wait $! && fail "it settled on $(get baud)"
	is "$(get baud) $(get statistics/frames)" "$old 1"
}

# Each question would take ten minutes.
a_silent_receiver_is_asked_nothing() {
	exclusively rebind
	put reply_timeout_ms 600000
	timeout $DEADLINE udevadm info -a "$DIR" >attributes
	grep -q 'ATTR{baud}=="115200"' attributes
	refuses "timed out" timeout $DEADLINE cat "$DIR/fix_period_ms"
}

a_deaf_receiver_is_not_asked_everything() {
	start --set commands=ignore
	put reply_timeout_ms 200
	cat "$DIR"/*_ms "$DIR"/pulse_* "$DIR/constellations" >/dev/null 2>&1 || :
	await 'commands_received>=1'
	[ "$(ask commands_received)" -le 2 ] || fail "$(ask commands_received) questions"
}

a_sleeping_gpio_chip_is_told_of() {
	dmesg | grep -q 'gnss0: the timepulse GPIO is on a chip that sleeps'
	is "$(get time/timestamps) $(cat /sys/class/gnss/gnss1/time/timestamps)" "thread interrupt"
	gnssctl status --timeout 0.1 --json | grep -q late-timestamps
}

# The board fails the run if its kernel warns.
a_uart_may_be_unbound_while_it_is_attached() {
	background gnssctl attach /dev/gnss-tty2 >node
	wait_until test -s node
	uart=$(readlink -f /sys/class/tty/ttyS3/device)
	while [ "$(basename "$(readlink "$uart/subsystem")")" != pnp ]; do
		uart=${uart%/*}
	done
	echo "${uart##*/}" >"$uart/driver/unbind"
	wait_until test ! -e "$(cat node)"
}

run_tests a_speed_beyond_the_uart_never_reaches_the_receiver max_speed_is_honoured \
	one_stale_frame_proves_no_speed a_silent_receiver_is_asked_nothing \
	a_deaf_receiver_is_not_asked_everything \
	a_sleeping_gpio_chip_is_told_of a_uart_may_be_unbound_while_it_is_attached
