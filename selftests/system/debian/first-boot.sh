#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# A machine that has only our packages gets a USB receiver, chrony and gpsd.

. selftests/system/debian/guest.sh

CONF=/etc/gnss-epoch.conf
USB_SIM="--socket /run/usb-sim.sock"

# It has the numbers of one that gpsd's own rules ask for.
plug() {
	modprobe g_serial idVendor=0x1546 idProduct=0x01a8 \
		'iManufacturer="u-blox AG - www.u-blox.com"' 'iProduct="u-blox GNSS receiver"'
}

replug() {
	rmmod g_serial
	eventually test ! -e /dev/gnss/roof
	plug
	eventually test -e /dev/gnss/roof
}

chrony_runs_without_a_receiver() {
	is "$(cat /proc/1/comm)" systemd
	follow chrony
	test ! -e /dev/gnss0
	chronyc -n sources | grep '^#? GNSS'
	is_confined chronyd
}

nothing_is_attached_unasked() {
	printf '[other]\nport = /dev/ttyUSB7\n' >$CONF
	modprobe dummy_hcd
	plug
	# shellcheck disable=SC2086 # two words
	systemd-run --quiet --nice=-10 "$HERE/usb-receiver" $USB_SIM --offset 18000
	udevadm wait --timeout "$DEADLINE" --settle /dev/ttyACM0
	is "$(udevadm info -q property --property=SYSTEMD_WANTS --value /dev/ttyACM0)" \
		gpsdctl@ttyACM0.service
	is "$(systemctl list-units --all --no-legend 'gnss-epoch@*')" ""
	test ! -e /dev/gnss0
}

chrony_picks_up_a_receiver_that_is_given_an_entry() {
	chrony_outlasts follow usb
	# shellcheck disable=SC2086 # two words
	eventually clock_is_right $USB_SIM
	holds /dev/gnss/roof time/cable_delay_ns 45
	is "$(readlink /dev/pps-roof /dev/ptp-roof | xargs)" "pps0 ptp0"
}

gpsd_works_under_apparmor() {
	follow gpsd
	is_confined gpsd
	gpsd_has_fix_and_pulse
}

# A reader that is slow to let go makes it return under another number.
all_comes_back_after_a_replug() {
	chrony_outlasts replug 7</dev/gnss0
	is "$(readlink -f /dev/gnss/default)" /dev/gnss1
	eventually holds /dev/gnss/roof time/cable_delay_ns 45
	is "$(udevadm info -q property --property=SYSTEMD_WANTS --value /dev/ttyACM0)" \
		gnss-epoch@ttyACM0.service
	gpsd_has_fix_and_pulse
	no_unit_has_failed
}

a_faulty_file_changes_nothing() {
	holder=$(systemctl show --value -p MainPID gnss-epoch@ttyACM0)
	echo 'baud = fast' >>$CONF
	refuses gnss-epoch.service systemctl restart gnss-epoch
	journalctl --sync
	journalctl -u gnss-epoch | grep "$CONF:7: 'baud' needs"
	is "$(cat "/proc/$holder/comm")" gnssctl
	sed -i '$d' $CONF
}

an_edit_takes_effect() {
	sed -i 's/= 45$/= 46/' $CONF
	cat >>$CONF <<END
[uart]
port = /dev/ttyS2
receiver = quectel,l26-t
pulse = none
set pulse_width_us = 30000
END
	systemctl restart gnss-epoch
	eventually holds /dev/gnss/roof time/cable_delay_ns 46
	eventually holds /dev/gnss/uart compatible quectel,l26-t
	no_unit_has_failed
}

# A busy emulator delays the pulses.
echo 'ACTION=="add", SUBSYSTEM=="gnss", ATTR{time/tolerance_ns}="200000000"' \
	>/etc/udev/rules.d/10-jitter.rules
udevadm control --reload

run_tests chrony_runs_without_a_receiver nothing_is_attached_unasked \
	chrony_picks_up_a_receiver_that_is_given_an_entry gpsd_works_under_apparmor \
	all_comes_back_after_a_replug a_faulty_file_changes_nothing an_edit_takes_effect
