# SPDX-License-Identifier: GPL-2.0-only OR MIT

ccflags-y := -I$(src)/uapi -I$(src)/driver -std=gnu11

gnss-core := events ioctl ldisc module node queue receive receiver \
	ring stream subscription sysfs transmit
gnss-core += $(if $(CONFIG_GNSS),class_shared,class_own)
gnss-core += $(if $(CONFIG_NET),netlink)
gnss-core += $(if $(CONFIG_SERIAL_DEV_BUS),serdev)

gnss-decode := assembler bits calendar clock crc cycle decoder draft \
	frame framer geodesy ieee754 layout nmea nmea_fields nmea_fix nmea_sky \
	protocols rtcm3 rtcm3_legacy rtcm3_msm sbp sbp_signals sbp_solution \
	signals teseo_nmea teseo_rtcm3 teseo_rtcm3_fix teseo_rtcm3_sky \
	teseo_terms unistar unistar_sats verdict

gnss-time := attributes label label_claim label_clock label_link \
	label_reason label_train label_trust line phc pps timing

gnss-control := baud command control monitor power settings sysfs

gnss-receivers := models piksi teseo teseo_nmea teseo_rtcm3 \
	teseo_rtcm3_message

obj-m := gnss-epoch.o
gnss-epoch-y := $(gnss-core:%=driver/%.o)
gnss-epoch-y += $(gnss-decode:%=driver/decode/%.o)
gnss-epoch-y += $(gnss-time:%=driver/time/%.o)
gnss-epoch-y += $(gnss-control:%=driver/control/%.o)
gnss-epoch-y += $(gnss-receivers:%=driver/receivers/%.o)

# These see every byte or every observation; the rest is better small.
gnss-hot := driver/ring.o $(patsubst %,driver/decode/%.o,bits crc draft frame \
	framer nmea_fields protocols rtcm3_msm)
$(foreach o,$(filter-out $(gnss-hot),$(gnss-epoch-y)),$(eval CFLAGS_$(o) += -Os))
