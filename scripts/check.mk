# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The demonstration, the tests and the manual. Each installs what it lacks.

MAIN_SUITES := pc unit tools
OTHER_SUITES := pc-long system lint pc-5.10 pc-6.12 pc-newest pc-i386 big-endian \
	coverage fuzz arm rpi pc-rt

# The runner is in Python, which may be the first thing missing.
run = @scripts/setup check && selftests/run

.PHONY: setup demo check check-more check-all lint fuzz coverage bench docs
setup:
	@scripts/setup tools

demo:
	@selftests/vm/demo $(if $(CAPTURE),$(call quote,$(CAPTURE)))

check:
	$(run) $(MAIN_SUITES)

check-more:
	$(run) $(OTHER_SUITES)

check-all:
	$(run) $(MAIN_SUITES) $(OTHER_SUITES)

lint fuzz:
	$(run) $@

coverage:
	@scripts/setup check coverage && scripts/coverage

bench:
	@scripts/setup check pc bench && \
		PATH="$$(scripts/fetch peers)/bin:$$PATH" selftests/bench/run

docs:
	@scripts/setup docs && scripts/docs
