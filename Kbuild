# SPDX-License-Identifier: GPL-2.0-only OR MIT

ccflags-y := -I$(src)/uapi -I$(src)/driver -std=gnu11

obj-m := gnss-epoch.o
gnss-epoch-y := $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/driver/*.c $(src)/driver/*/*.c))
