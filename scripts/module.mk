# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The kernel module.

KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
MODULE_BUILD ?= $(BUILD)/module
MODULE_SOURCES ?= Kbuild driver uapi

kbuild = $(MAKE) -C $(KDIR) M=$(abspath $(MODULE_BUILD))

# Before Linux 6.13 kbuild writes its products beside the sources, so it is
# given a tree of links to them.
.PHONY: module
module:
	@test -e $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR). Install them or set KDIR;"; \
		echo "'make tools' and 'make demo' work without."; exit 1; } >&2
	$(Q)mkdir -p $(MODULE_BUILD)
	$(Q)find $(MODULE_BUILD) -type l -delete
	$(Q)cp -rsf $(abspath $(MODULE_SOURCES)) $(MODULE_BUILD)
	+$(Q)$(kbuild) modules

# Into the source of a kernel, where Kconfig then offers it.
.PHONY: install-source
install-source:
	@test -e $(KDIR)/drivers/Kconfig -a -e $(KDIR)/init/main.c || \
		{ echo "Set KDIR to the top of a kernel's source." >&2; exit 1; }
	$(Q)rm -rf $(KDIR)/drivers/gnss-epoch
	$(Q)mkdir $(KDIR)/drivers/gnss-epoch
	$(Q)cp -rp Kbuild Kconfig driver uapi $(KDIR)/drivers/gnss-epoch
	$(Q)grep -q gnss-epoch/ $(KDIR)/drivers/Kconfig || sed -i \
		'$$i source "drivers/gnss-epoch/Kconfig"\n' $(KDIR)/drivers/Kconfig
	$(Q)grep -q gnss-epoch/ $(KDIR)/drivers/Makefile || \
		echo 'obj-$$(CONFIG_GNSS_EPOCH) += gnss-epoch/' >>$(KDIR)/drivers/Makefile
