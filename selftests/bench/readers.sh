#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# In a guest: sends a capture as fast as the UART takes it, to eight readers of
# the raw stream and eight of epochs. Fails if any of them loses anything.
. selftests/device/tap.sh
set -e

capture=$1
size=$(wc -c <"$capture")
statistics=/sys/class/gnss/gnss0/statistics
cd "$(mktemp -d)"
gnssctl epochs "$capture" --summary --json >totals
count=$(jq .epochs totals)

subscribed() {
	readlink /proc/"$1"/fd/* | grep -q 'anon_inode:.*gnss'
}

for i in 1 2 3 4 5 6 7 8; do
	exec 3</dev/gnss0
	head -c "$size" <&3 >"raw$i" &
	gnssctl epochs --summary --json --count "$count" --timeout 60 >"epochs$i" &
	wait_until subscribed $!
done

start=$(date +%s%N)
gnss-sim --play "$capture" --baud 0
end=$(date +%s%N)
is "$(cat $statistics/overruns)" 0
wait

for i in 1 2 3 4 5 6 7 8; do
	cmp "$capture" "raw$i"
	is "$(jq .epochs "epochs$i")" "$count"
done
echo "nothing lost of $size bytes and $count epochs, at $((size * 1000000 / (end - start))) kB/s"
