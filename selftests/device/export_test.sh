#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The manual's recipes for gpsd, NTRIP, Prometheus and wheel ticks, as it prints them.
# guest: --only pc --long --receiver swift-nav,piksi-multi --receiver st,teseo-vi

. selftests/device/tap.sh

start_piksi() {
	background gnss-sim --receiver swift-nav,piksi-multi --rate 1 --speed 0 \
		--position 48,11,500 "$@"
}

start_teseo() {
	background gnss-sim --unit 1 --receiver st,teseo-vi --protocol rtcm3 --rate 1 --speed 0 "$@"
}

# recipe PAGE NAME [SED-SCRIPT]: the first block after its mark becomes NAME.sh.
recipe() {
	awk -v mark=".. recipe: $2" '$0 == mark { found = 1 }
		found && /^  / { print; inside = 1; next } inside && NF { exit }' \
		"$TOP/Documentation/$1.rst" |
		sed "s|/usr/share/gnss-epoch|$TOP/userspace/system|; ${3-}" >"$2.sh"
	test -s "$2.sh"
}

# start NAME: timeout passes the signal that stops it on to the whole pipeline.
start() {
	background timeout 600 sh "$1.sh" 2>"$1.log"
}

listens() {
	grep -Eq "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ 0A " /proc/net/tcp
}

gpsd_on_a_piksi() {
	start_piksi
	recipe export gpsd-nmea
	start gpsd-nmea
	wait_until listens 2947
	background gpspipe -w 127.0.0.1 >reports
	wait_until grep -q '"mode":3,"time".*"lat":48.000000000,"lon":11.000000000,"altHAE":500.000' \
		reports
	wait_until grep -q '"class":"SKY".*"ss":[1-9]' reports
}

# The station's position and three epochs of its observations.
rover_has_corrections() {
	gnssctl epochs received --json 2>/dev/null |
		jq -se 'any(.station.id == 7) and (map(select(.obs | length > 20)) | length > 2)' \
			>/dev/null
}

# socat stands between the two, and copies what the rover sends.
ntrip_base_and_rover() {
	start_piksi
	start_teseo --position 48.01,11,500 --record received
	recipe rtk ntrip-base
	start ntrip-base
	wait_until listens 2101
	background socat -r uplink TCP-LISTEN:2111,bind=127.0.0.1 TCP:127.0.0.1:2101
	wait_until listens 2111
	recipe rtk ntrip-rover \
		's|base.example:2101|127.0.0.1:2111|; s|gnss0|gnss1|; s|epochs|& /dev/gnss1|'
	start ntrip-rover

	wait_until rover_has_corrections
	wait_until grep -q 'GNGGA,.....0.000,4800.60000000,N,01100.00000000,E,1,' uplink
	is "$(grep '^\$' uplink | cut -c 4-6 | uniq)" GGA
	is "$(gnss-sim --unit 1 --get stray_bytes)" 0
}

# feed NAME UNIT: forwards by 30 ticks and back by 10, on a Thursday at 05:06:25 GPS time.
feed() {
	printf '%s\n' "1804136767000000 -5" "1804136767100000 25" "1804136767200250 15" >readings
	recipe wheel-ticks "$1" "s|read-odometer|cat readings|; s|gnss0|gnss$2|"
	sh "$1.sh"
	gnss-sim --unit "$2" --wait wheel_messages=3
}

wheel_ticks_reach_a_piksi() {
	start_piksi --record received
	gnss-sim --wait epochs+1
	feed piksi-ticks 0
	is "$(gnss-sim --get wheel_ticks)" 15
	is "$(gnssctl frames received --type MSG_WHEELTICK --json | jq -c .fields | head -n 1)" \
		'{"time":363985000000,"flags":1,"source":0,"ticks":-5}'
}

has_echoes() {
	[ "$(gnssctl frames sent --type SENS --json 2>/dev/null |
		jq -sc 'map(.fields.entries | [.[0].tow, .[1].odometer, .[1].reverse])')" = "$1" ]
}

wheel_ticks_reach_a_teseo() {
	start_teseo
	background cat /dev/gnss1 >sent
	wait_until test -s sent
	feed teseo-ticks 1
	is "$(gnss-sim --unit 1 --get wheel_ticks)" 40
	wait_until has_echoes "[[363985000,0,0],[363985100,30,0],[363985200,40,1]]"
}

# metric NAME [LABELS]
metric() {
	grep -F "gnss_$1{device=\"gnss0\"${2:+,$2}} " gnss0.prom | cut -d ' ' -f 2
}

scrape_shows() {
	sh -e metrics.sh && [ "$(metric "$@")" = 1 ]
}

metrics_follow_the_receiver() {
	allow_jitter 0
	recipe export metrics 's|/var/lib/prometheus/node-exporter/||'
	scrape_shows finding 'finding="no-bytes"'
	is "$(metric healthy) $(metric fix_dimensions) $(metric time_offset_seconds)" "0 0 "

	start_piksi --offset 3600 --position 67.654,171.987,567.8
	wait_until scrape_shows time_state 'state="locked"'
	is "$(metric healthy) $(metric fix_dimensions)" "1 3"
	is "$(metric time_offset_seconds | jq round)" -3600
	is "$(metric fix_quality 'quality="single"')" 1
	test "$(metric satellites_visible 'system="gps"')" -gt 4
	metric signal_cn0_mean_dbhz 'system="gps",band="1"' | jq -e '. > 30 and . < 55' >/dev/null
	test "$(metric epochs_total)" -gt 1
	is "$(grep -cE ' (67\.65|171\.98|567\.[78])|[GRECJ][0-9]{2}' gnss0.prom)" 0

	gnss-sim --tell antenna=short
	wait_until scrape_shows alarm 'alarm="antenna-short"'

	setpriv --reuid=65534 --regid=65534 --clear-groups \
		gnssctl status --format prometheus >gnss0.prom
	is "$(metric fix_dimensions) $(metric fix_satellites)" "3 "
}

run_tests metrics_follow_the_receiver gpsd_on_a_piksi ntrip_base_and_rover \
	wheel_ticks_reach_a_piksi wheel_ticks_reach_a_teseo
