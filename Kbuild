# SPDX-License-Identifier: GPL-2.0-only OR MIT

gnss-top := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
gnss-known := $(notdir $(patsubst %/models.h,%,$(wildcard \
	$(gnss-top)/driver/portable/families/*/models.h)))

# Outside a kernel tree FAMILIES chooses; inside one, Kconfig.
ifneq ($(KBUILD_EXTMOD),)
obj-m := gnss-epoch.o
FAMILIES ?= $(gnss-known)
gnss-families := $(sort $(FAMILIES))
else
obj-$(CONFIG_GNSS_EPOCH) := gnss-epoch.o
gnss-families := $(foreach f,$(gnss-known), \
	$(if $(CONFIG_GNSS_EPOCH_$(shell echo $(f) | tr a-z A-Z)),$(f)))
endif

ifneq ($(filter-out $(gnss-known),$(gnss-families)),)
$(error no family '$(filter-out $(gnss-known),$(gnss-families))'; there are: $(gnss-known))
endif

ccflags-y := -I$(gnss-top)/uapi -I$(gnss-top)/driver -std=gnu11

# Every C file of a folder is built, but for those that the kernel cannot have.
gnss-folders := . transport interface time control core portable portable/families \
	$(addprefix portable/families/,$(gnss-families)) \
	portable/standard portable/standard/* portable/label portable/epoch

gnss-without := $(if $(CONFIG_GNSS),interface/class_own,interface/class_shared)
gnss-without += $(if $(CONFIG_IIO_KFIFO_BUF),,interface/iio)
gnss-without += $(if $(CONFIG_NET),,interface/netlink)
gnss-without += $(if $(CONFIG_SERIAL_DEV_BUS),,transport/serdev)

gnss-sources := $(sort $(wildcard $(gnss-folders:%=$(gnss-top)/driver/%/*.c)))
gnss-epoch-y := $(filter-out $(gnss-without:%=driver/%.o), \
	$(subst /./,/,$(gnss-sources:$(gnss-top)/%.c=%.o)))

# These see every byte or every observation; the rest is better small.
gnss-hot := driver/core/ring.o %/envelope.o $(patsubst %,driver/portable/%.o, \
	epoch/bits epoch/crc epoch/draft epoch/framer families/catalog \
	standard/nmea/fields standard/rtcm3/msm epoch/ieee754 families/ublox/raw)
$(foreach o,$(filter-out $(gnss-hot),$(gnss-epoch-y)),$(eval CFLAGS_$(o) += -Os))

CFLAGS_driver/portable/families/catalog.o += \
	$(patsubst %,-DGNSS_WITHOUT_%,$(filter-out $(gnss-families),$(gnss-known)))
