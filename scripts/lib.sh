# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Shared by the build and test scripts.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/gnss-epoch
# shellcheck disable=SC2034 # for the scripts
JOBS=${JOBS:-$(nproc)}
export TOP CACHE

# Debian leaves these off an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

say() {
	echo "${0##*/}: $*" >&2
}

die() {
	say "$@"
	exit "${DIE_STATUS:-1}"
}

# cached NAME FUNCTION [ARG...]
# Prints $CACHE/NAME, first running FUNCTION in it unless that has succeeded
# before. Safe against concurrent and interrupted runs.
cached() {
	local dir=$CACHE/$1
	shift

	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$CACHE"
		(
			flock 9
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			cd "$dir"
			"$@" >&2 9>&-
			touch .complete
		) 9>"$dir.lock"
	fi
	echo "$dir"
}

# A short hash of standard input, to name a cache entry after its recipe.
digest() {
	sha256sum | cut -c1-12
}

# The Debian 12 archives that this machine uses, as lines of sources.list.
debian_archives() {
	# shellcheck disable=SC2016 # apt's own syntax
	apt-get indextargets --no-release-info --format 'deb $(REPO_URI) $(RELEASE) main' |
		grep -E ' bookworm(-updates|-security)? main$' | sort -u ||
		die "apt knows no archive of Debian 12"
}

set -euo pipefail
shopt -s inherit_errexit nullglob
