#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The Raspberry Pi overlay, on the kernel's own device tree.
# guest: --only rpi --baud 38400

. selftests/device/tap.sh

GNSS0=/sys/class/gnss/gnss0

the_receiver_is_on_uart0() {
	grep -aq "Raspberry Pi 3" /sys/firmware/devicetree/base/model
	is "$(readlink -f $GNSS0/device/of_node)" \
		/sys/firmware/devicetree/base/soc/serial@7e201000/gnss
	is "$(cat $GNSS0/compatible) $(cat /dev/gnss-baud0)" "gnss-epoch,generic 38400"
}

# The emulated pin never changes, so no pulse comes.
the_pulse_is_on_gpio_18() {
	grep -E 'pinctrl-bcm2835 +18 .*gnss0' /proc/interrupts
	test -e /dev/pps0
	test -e /dev/ptp0
}

epochs_come_through() {
	background gnss-sim --receiver gnss-epoch,generic --position 48.55,11.55,500 --speed 0
	gnssctl epochs --json --count 4 --timeout $DEADLINE >heard
	is "$(wc -l <heard)" 4
	grep -q '"mode":"3d".*"lat":48\.5.*"lon":11\.5' heard
}

run_tests the_receiver_is_on_uart0 the_pulse_is_on_gpio_18 epochs_come_through
