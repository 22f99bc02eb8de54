#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Roles of the families other than u-blox.
# guest: --long --receiver quectel,l26-t --receiver st,teseo-vi --receiver swift-nav,piksi-multi
# shellcheck disable=SC2119 # start needs no options

. selftests/device/control.sh

# use UNIT MODEL
use() {
	UNIT=$1 MODEL=$2 NODE=/dev/gnss$1 DIR=/sys/class/gnss/gnss$1
	SERDEV=$(basename "$(readlink -f "$DIR/device")")
}

quectel_sends_its_time_sentences_after_a_reboot() {
	use 0 quectel,l26-t
	start
	config param228=0 --apply
	is $(($(ask sentences) >> 34)) 0
	config role=time
	is "$(get pending)" role
	config --apply
	is $(($(ask sentences) >> 34)) 1
	put role time
	is "$(get pending)" ""
}

teseo_vi_observes_as_a_base() {
	use 1 st,teseo-vi
	start
	config role=rover
	wait_until epoch_lacks '"range"'
	config role=base
	wait_until epoch_has '"range"'
}

piksi_observes_each_second_as_a_base() {
	use 2 swift-nav,piksi-multi
	start
	config fix_period_ms=500 observation_interval_ms=5000 role=base
	is "$(ask observe_every) $(get observation_interval_ms)" "2 1000"
	config fix_period_ms=250
	is "$(ask observe_every)" 4
}

run_tests quectel_sends_its_time_sentences_after_a_reboot teseo_vi_observes_as_a_base \
	piksi_observes_each_second_as_a_base
