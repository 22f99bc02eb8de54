# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Installation and packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system
DTC ?= dtc

SYSTEM := userspace/system
OVERLAYS := $(patsubst $(SYSTEM)/%.dtso,$(BUILD)/%.dtbo,$(wildcard $(SYSTEM)/overlays/*.dtso))
DKMS_DIR := /usr/src/gnss-epoch-$(RELEASE)

# put MODE,FILES,DIRECTORY
put = $(Q)install $(if $(silent),,-v) -D -m $(1) -t "$(DESTDIR)$(3)" $(2)

# put_filled FILES,DIRECTORY: without their .in, and with @BINDIR@ replaced.
put_filled = $(Q)for file in $(1); do \
	sed 's|@BINDIR@|$(BINDIR)|' $$file | install $(if $(silent),,-v) -D -m 644 /dev/stdin \
		"$(DESTDIR)$(2)/$$(basename $$file .in)" || exit; done

$(BUILD)/overlays/%.dtbo: $(SYSTEM)/overlays/%.dtso
	$(call show,DTC) $(DTC) -@ -I dts -O dtb -o $@ $<

# Made from the program's own help, so a cross build has to go without.
$(BUILD)/man/%.1: $(SYSTEM)/%.1.in $(BUILD)/bin/% scripts/help-to-man
	$(call show,MAN) scripts/help-to-man $(BUILD)/bin/$* $< $(RELEASE) >$@

tools_run_here = $(findstring $(shell uname -m),$(shell $(CC) -dumpmachine))

.PHONY: overlays install install-module modules_install install-tools install-man \
	install-dkms deb
overlays: $(OVERLAYS)

install: install-module install-tools

install-module modules_install: module
	+$(Q)$(kbuild) $(if $(DESTDIR),INSTALL_MOD_PATH="$(abspath $(DESTDIR))") modules_install

install-tools: tools
	$(call put,755,$(TOOLS),$(BINDIR))
	$(call put,644,uapi/linux/gnss_epoch.h,$(INCLUDEDIR)/linux)
	$(call put_filled,$(SYSTEM)/*.rules $(SYSTEM)/*.rules.in,$(UDEVDIR)/rules.d)
	$(call put_filled,$(SYSTEM)/units/*,$(UNITDIR))
	$(call put,644,$(SYSTEM)/completion/gnssctl,$(DATADIR)/bash-completion/completions)
	$(call put,644,$(SYSTEM)/overlays/*,$(DATADIR)/gnss-epoch/overlays)
	$(call put,644,$(SYSTEM)/examples/*,$(DATADIR)/gnss-epoch/examples)
	+$(Q)$(if $(tools_run_here),$(MAKE) install-man,:)

install-man: $(patsubst $(BUILD)/bin/%,$(BUILD)/man/%.1,$(TOOLS))
	$(call put,644,$^,$(DATADIR)/man/man1)

install-dkms:
	$(Q)find dkms.conf Kbuild $(shell find driver uapi -name '*.[ch]') \
		-exec install -D -m 644 {} "$(DESTDIR)$(DKMS_DIR)/{}" \;

# dpkg-buildpackage cleans its tree and writes beside it, so it gets a copy.
deb:
	@scripts/setup deb
	$(Q)rm -rf $(BUILD)/deb
	$(Q)mkdir -p $(BUILD)/deb/source
	$(Q)cp -a $(filter-out $(BUILD) build,$(wildcard *)) $(BUILD)/deb/source
	$(Q)cd $(BUILD)/deb/source && env -u MAKEFLAGS -u BUILD dpkg-buildpackage -b -us -uc
	$(Q)rm -rf $(BUILD)/deb/source
	@ls $(BUILD)/deb/*.deb
