# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make help" lists the targets. The kernel's build system reads Kbuild.

BUILD ?= build

.PHONY: all
all: module tools

include scripts/rules.mk
include scripts/module.mk
include userspace/build.mk
include selftests/build.mk
include scripts/check.mk

.PHONY: clean
clean:
	rm -rf $(BUILD)
