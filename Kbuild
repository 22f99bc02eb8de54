# SPDX-License-Identifier: GPL-2.0-only OR MIT

ccflags-y := -I$(src)/uapi -I$(src)/driver -std=gnu11

obj-m := gnss-epoch.o

gnss-core := module.o receiver.o receive.o transmit.o ring.o stream.o queue.o \
	node.o ioctl.o subscription.o sysfs.o events.o ldisc.o
gnss-core += $(if $(CONFIG_GNSS),class_shared.o,class_own.o)
gnss-core += $(if $(CONFIG_NET),netlink.o)
gnss-core += $(if $(CONFIG_SERIAL_DEV_BUS),serdev.o)

gnss-epoch-y := $(addprefix driver/,$(gnss-core))
gnss-epoch-y += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/driver/*/*.c))

# These see every byte or every observation; the rest is better small.
gnss-hot := driver/ring.o $(patsubst %,driver/decode/%.o,bits crc draft frame \
	framer nmea_fields protocols rtcm3_msm)
$(foreach o,$(filter-out $(gnss-hot),$(gnss-epoch-y)),$(eval CFLAGS_$(o) += -Os))
