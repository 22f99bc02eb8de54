#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The same machine, now without the USB receiver but with one in its firmware.

. selftests/system/debian/guest.sh

# receiver_has UNIT NAME VALUE
receiver_has() {
	[ "$(gnss-sim --unit "$1" --get "$2")" = "$3" ]
}

rebind() {
	device=$(readlink -f "/sys/class/gnss/$(basename "$(readlink /dev/gnss/board)")/device")
	driver=$(readlink -f "$device/driver")
	echo "${device##*/}" >"$driver/unbind"
	echo "${device##*/}" >"$driver/bind"
}

both_receivers_appear_at_boot() {
	udevadm wait --timeout "$DEADLINE" --settle /dev/gnss/uart /dev/gnss0 /dev/gnss1
	modinfo -n gnss-epoch | grep /updates/dkms/
	systemctl is-active chrony gpsd
	test ! -e /dev/pps-uart
}

# The gadget has the numbers of a receiver that the kernel's own gnss-usb drives.
another_drivers_receiver_is_left_alone() {
	modprobe dummy_hcd
	modprobe g_serial use_acm=0 idVendor=0x1199 idProduct=0xb000
	udevadm wait --timeout "$DEADLINE" --settle /dev/gnss2
	seen="$(stat -c '%G %a' /dev/gnss2) $(udevadm info -q symlink /dev/gnss2)"
	rmmod g_serial
	is "$seen" "root 600 "
}

# It was silent until now, and is not at the speed that it is shipped with.
the_speed_is_found_and_settings_follow() {
	systemd-run --quiet gnss-sim --unit 1 --receiver quectel,l26-t --baud 38400 --no-pulse
	eventually receiver_has 1 pulse_width_ns 30000000
	holds /dev/gnss/uart baud 38400
	receiver_has 1 flash_writes 0
}

a_described_receiver_gets_its_settings() {
	systemctl disable --now gpsd.service gpsd.socket gnss-epoch-chrony@gnss-default
	systemd-run --quiet --nice=-10 gnss-sim --unit 0 --receiver quectel,l26-t --baud 115200 \
		--offset 36000
	# The one thing that is not as on the manual's board.
	port=$(find /dev/gnss/by-port -name '*-pps' -printf '%f')
	follow board "s/fe201000.serial/${port%-pps}/"
	eventually receiver_has 0 pulse_width_ns 20000000
}

chrony_follows_it_by_name() {
	follow chrony-by-name
	eventually clock_is_right --unit 0
}

all_comes_back_after_a_rebind() {
	gnssctl config --device /dev/gnss/board pulse_width_us=50000
	receiver_has 0 pulse_width_ns 50000000
	chrony_outlasts rebind
	eventually receiver_has 0 pulse_width_ns 20000000
	no_unit_has_failed
}

the_clock_can_be_set_once() {
	systemctl stop chrony
	date -s '5 hours ago'
	follow chrony-once
	clock_is_right --unit 0
}

removing_the_tools_frees_the_tty() {
	dpkg --remove gnss-epoch-tools-dbgsym gnss-epoch-tools
	is "$(pidof gnssctl)" ""
	is "$(find /sys/class/gnss -type l | wc -l)" 1
}

run_tests both_receivers_appear_at_boot another_drivers_receiver_is_left_alone \
	the_speed_is_found_and_settings_follow a_described_receiver_gets_its_settings \
	chrony_follows_it_by_name all_comes_back_after_a_rebind the_clock_can_be_set_once \
	removing_the_tools_frees_the_tty
