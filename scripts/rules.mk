# SPDX-License-Identifier: GPL-2.0-only OR MIT
# How userspace code is compiled, archived and linked.

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
PKG_CONFIG ?= $(firstword $(shell command -v $(CROSS_COMPILE)pkg-config) pkg-config)
CCACHE ?= $(if $(findstring ccache,$(CC)),,$(shell command -v ccache))
CFLAGS ?= -O2 -g

LIBRARIES := zlib libnl-genl-3.0 ncursesw
LIB_CFLAGS := $(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null)
LIB_LDLIBS := $(shell $(PKG_CONFIG) --libs $(LIBRARIES) 2>/dev/null)

# The warnings are those of the kernel's W=1, with which some sources are shared.
BASE_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter \
	-Wno-missing-field-initializers $(if $(WERROR),-Werror) \
	-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-I. -Iuapi -Idriver -Iuserspace -fdebug-prefix-map="$(CURDIR)"=. \
	$(patsubst -I%,-isystem %,$(filter -I%,$(LIB_CFLAGS)))
BASE_LDLIBS := -Wl,--as-needed $(LIB_LDLIBS) -lm -pthread

silent := $(findstring s,$(firstword -$(MAKEFLAGS)))

# $(call show,TAG) starts a recipe line: it prints "TAG target", or with V=1
# the command.
ifeq ($(V),1)
show = mkdir -p $(@D);
else
Q := @
ifdef silent
show = @mkdir -p $(@D);
else
show = @mkdir -p $(@D); printf '  %-7s %s\n' $(1) $@;
endif
endif

MAKEFLAGS += --no-builtin-rules --no-print-directory

quote = '$(subst ','\'',$(1))'

# A recipe that touches the target only when the text differs from last time.
remember = @mkdir -p $(@D); echo $(call quote,$(1)) | cmp -s - $@ || \
	echo $(call quote,$(1)) >$@

# $(call objects,FLAVOUR,SOURCES)
objects = $(patsubst %.c,$(BUILD)/obj/$(1)/%.o,$(2))

# $(call link,FLAVOUR)
link = $(call show,LD) $(cc_$(1)) $(LDFLAGS) -o $@ $(filter %.o,$^) \
	$(filter %.a,$^) $(BASE_LDLIBS) $(LDLIBS)

# A flavour is one way to compile: $(cc_FLAVOUR) is its compiler and flags.
define flavour
$(BUILD)/obj/$(1)/%.o: %.c $(BUILD)/obj/$(1)/command
	$$(call show,CC) $$(CCACHE) $$(cc_$(1)) \
		$$(BASE_CFLAGS) $$(FILE_CFLAGS) $$(CPPFLAGS) -MMD -MP -c -o $$@ $$<

$(BUILD)/obj/$(1)/%/main.o: FILE_CFLAGS := -DGNSS_EPOCH_VERSION='"$(RELEASE)"'

$(BUILD)/obj/$(1)/command: FORCE | libraries
	$$(call remember,$$(cc_$(1)) $$(BASE_CFLAGS) $$(CPPFLAGS) $$(LDFLAGS) $(RELEASE))
endef

# $(call archive,FLAVOUR,NAME,SOURCES)
define archive
$(BUILD)/obj/$(1)/$(2).a: $(call objects,$(1),$(3)) $(BUILD)/obj/$(1)/$(2).list
	$$(call show,AR) rm -f $$@; $$(AR) qcsD $$@ $$(filter %.o,$$^)

$(BUILD)/obj/$(1)/$(2).list: FORCE
	$$(call remember,$(3))
endef

libraries:
ifeq ($(LIB_LDLIBS),)
	@$(PKG_CONFIG) --print-errors --short-errors --exists $(LIBRARIES); \
	echo "The tools need pkg-config and the development files of: $(LIBRARIES)." >&2; \
	echo "On Debian, 'make setup' installs them." >&2; exit 1
endif

.PHONY: FORCE libraries
.DELETE_ON_ERROR:
.SECONDARY:

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
