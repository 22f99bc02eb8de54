# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The decoder's benchmark, compiled under the limits that the module has.

# On ARM that flag refuses the C library's headers, and no vectors are used anyway.
INTEGER_ONLY = $(if $(findstring arm-linux,$(CC)),,-mgeneral-regs-only)
cc_bench = $(CC) -O2 -g $(INTEGER_ONLY) -fno-strict-aliasing -fno-strict-overflow \
	-fno-delete-null-pointer-checks -fstack-protector-strong -fconserve-stack

$(eval $(call flavour,bench))

$(BUILD)/bench/decode: LDLIBS += $(RTKLIB_FLAGS) -lRTKLib -Wl,--allow-shlib-undefined
$(BUILD)/bench/decode: $(BUILD)/obj/plain/selftests/bench/decode.o \
		$(call objects,bench,$(PORTABLE_SOURCES))
	$(call link,plain)

$(BUILD)/bench/delivery: $(BUILD)/obj/plain/selftests/bench/delivery.o \
		$(BUILD)/obj/plain/libtest.a
	$(call link,plain)
