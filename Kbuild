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

# Only the decoder and the queues see every byte; the rest is better small.
gnss-hot := driver/decode/% driver/ring.o driver/stream.o driver/queue.o
$(foreach o,$(filter-out $(gnss-hot),$(gnss-epoch-y)),$(eval CFLAGS_$(o) += -Os))
