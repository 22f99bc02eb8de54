# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
# For tests in a guest. Each test is a function, run in a subshell under
# "set -e", in an empty directory $SCRATCH of its own:
#
#	. selftests/device/tap.sh
#	speed_is_shown() { is "$(cat /sys/class/gnss/gnss0/baud)" 115200; }
#	run_tests speed_is_shown

DEADLINE=60
SKIPPED=4
TOP=$PWD
CAPTURES=${CAPTURES:-$TOP/../shared/captures}

fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*" >"$SCRATCH/.skip"
	exit $SKIPPED
}

# is GOT WANTED
is() {
	[ "$1" = "$2" ] || fail "got '$1', not '$2'"
}

# refuses TEXT COMMAND...: it fails, and says TEXT.
refuses() {
	refuses_text=$1
	shift
	! "$@" >"$SCRATCH/.said" 2>&1 || fail "$* succeeded"
	grep -qF -- "$refuses_text" "$SCRATCH/.said" ||
		fail "$* said '$(cat "$SCRATCH/.said")', not '$refuses_text'"
}

# wait_until COMMAND...
wait_until() {
	read -r wait_end _ </proc/uptime
	wait_end=$((${wait_end%.*} + DEADLINE))
	until "$@"; do
		read -r wait_now _ </proc/uptime
		[ "${wait_now%.*}" -lt $wait_end ] || fail "waited in vain for $*"
		sleep 0.05
	done
}

# reads FILE TEXT, for wait_until.
reads() {
	read -r reads_text <"$1" && [ "$reads_text" = "$2" ]
}

# background COMMAND...: sets $!, and is stopped when the test ends.
background() {
	"$@" &
	started="$! $started"
}

stop_background() {
	for process in $started; do
		kill "$process" || :
		kill -CONT "$process" || :
		wait "$process" || :
	done 2>/dev/null
	started=
}

need_captures() {
	[ ! -d "$CAPTURES" ] || return 0
	[ "${CI-}" != true ] || fail "no captures in $CAPTURES"
	skip "no captures in $CAPTURES"
}

# allow_jitter N: a busy emulator delays the pulses of gnssN.
allow_jitter() {
	echo 200000000 >"/sys/class/gnss/gnss$1/time/tolerance_ns"
}

# Reload the module, so that every receiver starts afresh.
reload() {
	rmmod gnss_epoch
	gnss-load "$@"
}

# run_tests FUNCTION...: prints TAP; a script's last command. $ONLY may name one.
run_tests() {
	[ -z "${ONLY-}" ] || set -- "$ONLY"
	number=0 failed=0 started=
	echo "TAP version 13"
	echo "1..$#"
	for test; do
		number=$((number + 1))
		SCRATCH=$(mktemp -d)
		(
			trap 'status=$?; set +e; stop_background; exit $status' EXIT
			set -e
			cd "$SCRATCH"
			"$test"
		) >"$SCRATCH/.log" 2>&1
		status=$?
		sed 's/^/# /' "$SCRATCH/.log"
		if [ $status -eq 0 ]; then
			echo "ok $number $test"
		elif [ -e "$SCRATCH/.skip" ]; then
			echo "ok $number $test # SKIP $(cat "$SCRATCH/.skip")"
		else
			echo "not ok $number $test"
			failed=1
		fi
		rm -rf "$SCRATCH"
	done
	return $failed
}
