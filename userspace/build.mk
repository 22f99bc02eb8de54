# SPDX-License-Identifier: GPL-2.0-only OR MIT
# gnssctl and gnss-sim.

# sources DIRECTORIES: with their subdirectories.
sources = $(sort $(shell find $(1) -name '*.c'))

PORTABLE_SOURCES := $(call sources,driver/portable)
LIB_SOURCES := $(PORTABLE_SOURCES) $(call sources,$(addprefix userspace/,lib encoders nav messages))
GNSSCTL_SOURCES := $(call sources,userspace/gnssctl)
SIM_SOURCES := $(call sources,userspace/sim)

cc_plain = $(CC) $(CFLAGS)
$(eval $(call flavour,plain))
$(eval $(call archive,plain,libgnss,$(LIB_SOURCES)))

# $(call programs,FLAVOUR,DIRECTORY)
# Subcommands register through a linker section: they cannot be in an archive.
define programs
$(2)/gnssctl: $(call objects,$(1),$(GNSSCTL_SOURCES)) $(BUILD)/obj/$(1)/libgnss.a
	$$(call link,$(1))

$(2)/gnss-sim: $(call objects,$(1),$(SIM_SOURCES)) $(BUILD)/obj/$(1)/libgnss.a
	$$(call link,$(1))
endef
$(eval $(call programs,plain,$(BUILD)/bin))

TOOLS := $(BUILD)/bin/gnssctl $(BUILD)/bin/gnss-sim

.PHONY: tools
tools: $(TOOLS)
