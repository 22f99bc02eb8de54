#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Real receivers' inertial sensors, through IIO and libiio's iio_readdev.
# guest: --long --only pc --receiver gnss-epoch,generic --baud 921600
# shellcheck disable=SC2317,SC2119

. selftests/device/tap.sh

SBP=$CAPTURES/sbp/piksi-2023-imu.sbp
UBX=$CAPTURES/ubx/m8u-esf.ubx
IIO=/sys/bus/iio/devices

# find_device NAME: sets $device.
find_device() {
	device=$(grep -lsx "$1" $IIO/iio:device*/name) && device=${device%/name}
}

# introduce CAPTURE: the driver learns of the sensors from its start.
introduce() {
	need_captures
	reload
	is "$(ls $IIO)" ""
	head -c 50000 "$1" >start
	gnss-sim --play start --baud 0
	wait_until find_device gnss-imu
	wait_until reads /sys/class/gnss/gnss0/statistics/bytes "$(wc -c <start)"
}

# listen NAME [OPTION...]: sets $!, and writes to the file NAME.
listen() {
	name=$1
	shift
	wait_until find_device "$name"
	# shellcheck disable=SC2094 # the first is the device
	background iio_readdev -u local: -T 0 "$@" "$name" >"$name"
	wait_until reads "$device/buffer/enable" 1
}

# has_samples COUNT PERIOD_MS. The sensors are not calibrated.
has_samples() {
	find_device gnss-imu
	python3 -S "$TOP/selftests/device/samples.py" "$device" gnss-imu "$2" | tee result
	is "$(jq ".count == $1 and (.gravity - 9.8 | fabs) < 0.3" result)" true
}

# The counts are the capture's messages. A lost sample leaves a reader waiting.
every_piksi_sample() {
	introduce "$SBP"
	listen gnss-magn -b 203 -s 203
	magnetometer=$!
	listen gnss-imu -b 811 -s 1622
	gnss-sim --play "$SBP" --baud 0
	wait $! $magnetometer
	has_samples 1622 10
	is "$(wc -c <gnss-magn)" $((203 * 24))
}

# Its 29 messages hold ten readings each, which keep their own spacing.
every_ublox_sample() {
	introduce "$UBX"
	listen gnss-imu -b 290 -s 290
	gnss-sim --play "$UBX" --baud 57600
	wait $!
	has_samples 290 10
	is "$(jq '.regular > 0.8' result)" true
	! find_device gnss-magn || fail "a u-blox has no magnetometer"
}

# The runner fails on any warning in the kernel's log.
unbinding_with_the_buffer_open() {
	introduce "$UBX"
	listen gnss-imu -b 10
	exec 3<"$device/name"
	background gnss-sim --play "$UBX" --loop 0
	wait_until test -s gnss-imu
	echo serial0-0 >/sys/bus/serial/drivers/gnss-epoch/unbind
	is "$(ls $IIO)" ""
	stop_background
	rmmod gnss_epoch
	gnss-load
}

run_tests every_piksi_sample every_ublox_sample unbinding_with_the_buffer_open
