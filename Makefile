# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make help" lists the targets. The kernel's build system reads Kbuild.

BUILD ?= build
RELEASE := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

.PHONY: all
all: module tools

include scripts/rules.mk
include scripts/module.mk
include userspace/build.mk
include selftests/build.mk
include scripts/check.mk
include scripts/install.mk

.PHONY: clean help
clean:
	rm -rf $(BUILD)

define HELP
Building (CC, CFLAGS, LDFLAGS, CROSS_COMPILE, BUILD; V=1 shows the commands)
  setup           install the Debian packages that the tools need
  all             the module and the tools (default)
  module          build/module/gnss-epoch.ko (KDIR, ARCH, FAMILIES)
  tools           build/bin/gnssctl and build/bin/gnss-sim
  overlays        the device tree overlays, in build/overlays
  docs            the manual, in build/html
  clean           remove the build directory

Installing (PREFIX, DESTDIR)
  install         the module and the tools
  install-module  the module alone
  install-tools   the tools, header, manual pages, udev rules and examples
  install-dkms    the module's source, for DKMS
  install-source  the driver's source, into the kernel tree at KDIR
  deb             Debian packages, in build/deb

Testing (these install the Debian packages that they need)
  demo            boot an emulated board and show it at work (CAPTURE=FILE)
  check           the unit, tool and device tests (CAPTURES)
  check-more      the other boards and kernels, packaging, and the next three
  lint            style, static analysis and warnings
  fuzz            a short run of each fuzzer (FUZZ_SECONDS for a long one)
  coverage        the decoder's line coverage
  check-all       check and check-more
  bench           compare speed with RTKLIB and gpsd
endef

help:
	@: $(info $(HELP))
