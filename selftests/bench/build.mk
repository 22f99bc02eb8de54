# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The decoder's benchmark, compiled under the limits that the module has.

cc_bench = $(CC) -O2 -g -mgeneral-regs-only -fno-strict-aliasing -fno-strict-overflow \
	-fno-delete-null-pointer-checks -fstack-protector-strong -fconserve-stack

$(eval $(call flavour,bench))

$(BUILD)/bench/decode: LDLIBS += $(RTKLIB_FLAGS) -lRTKLib -Wl,--allow-shlib-undefined
$(BUILD)/bench/decode: $(BUILD)/obj/plain/selftests/bench/decode.o \
		$(call objects,bench,$(PORTABLE_SOURCES))
	$(call link,plain)

$(BUILD)/bench/delivery: $(BUILD)/obj/plain/selftests/bench/delivery.o \
		$(BUILD)/obj/plain/libtest.a
	$(call link,plain)
