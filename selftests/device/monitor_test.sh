#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl monitor on a live device, as tmux shows it.
# guest: --long --only pc --receiver st,teseo-vi
# shellcheck disable=SC2317
. selftests/device/tap.sh

shows() {
	tmux -S tmux capture-pane -p | grep -qE "$1"
}

follows_the_receiver() {
	allow_jitter 0
	background gnss-sim --receiver st,teseo-vi
	# shellcheck disable=SC2016
	tmux -S tmux -f /dev/null new-session -d -x 80 -y 24 \
		'gnssctl monitor 2>said; echo $? >status'
	wait_until shows '/dev/gnss0 +st,teseo-vi'
	wait_until shows 'Fix +3d'
	wait_until shows 'Time state +locked'
	wait_until shows 'Host clock +[0-9.]+ m?s (fast|slow)'

	gnss-sim --tell fix=none antenna=open
	wait_until shows 'Fix +none'
	wait_until shows 'Antenna +open'
	wait_until shows 'Latitude +-'

	gnss-sim --tell line=silent
	wait_until shows 'no epoch for [0-9]+ s'

	port=$(readlink -f /sys/class/gnss/gnss0/device)
	echo "${port##*/}" >"$port/driver/unbind"
	wait_until test -s status
	is "$(cat status)" 1
	grep gnss0 said
}

run_tests follows_the_receiver
