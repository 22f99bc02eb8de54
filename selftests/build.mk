# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The test programs. All are found by wildcard.

CLANG ?= clang
SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined \
	-fno-sanitize-recover=all

cc_asan = $(CC) $(SANITIZE)
cc_fuzz = $(CLANG) $(SANITIZE) -fsanitize=fuzzer

# helpers DIRECTORY: its files that are not programs.
helpers = $(filter-out %_test.c %_fuzz.c,$(wildcard selftests/$(1)/*.c))

TEST_SOURCES := $(LIB_SOURCES) $(wildcard selftests/lib/*.c) \
	$(filter-out %/main.c,$(GNSSCTL_SOURCES) $(SIM_SOURCES))

$(eval $(call flavour,asan))
$(eval $(call flavour,fuzz))
$(eval $(call archive,asan,libtest,$(TEST_SOURCES) $(call helpers,unit)))
$(eval $(call archive,fuzz,libtest,$(TEST_SOURCES) $(call helpers,fuzz)))
$(eval $(call archive,plain,libtest,$(TEST_SOURCES) $(call helpers,device)))

# The kselftest harness is in the kernel's source, not among its headers.
HARNESS := $(BUILD)/include/kselftest_harness.h
$(HARNESS):
	$(call show,FETCH) dir=$$(scripts/fetch kernel-scripts) && \
		cp "$$dir"/tools/testing/selftests/kselftest*.h $(@D)

HARNESS_USERS := $(wildcard $(patsubst %,selftests/%/*.c,lib unit device))
$(foreach f,plain asan fuzz,$(call objects,$(f),$(HARNESS_USERS))): | $(HARNESS)
$(foreach f,plain asan fuzz,$(BUILD)/obj/$(f)/selftests/%.o): \
	FILE_CFLAGS := -Iselftests -isystem $(BUILD)/include

$(BUILD)/unit/%: $(BUILD)/obj/asan/selftests/unit/%.o $(BUILD)/obj/asan/libtest.a
	$(call link,asan)

$(BUILD)/fuzz/%: $(BUILD)/obj/fuzz/selftests/fuzz/%.o $(BUILD)/obj/fuzz/libtest.a
	$(call link,fuzz)

$(BUILD)/device/%: $(BUILD)/obj/plain/selftests/device/%.o $(BUILD)/obj/plain/libtest.a
	$(call link,plain)

# The manual's examples need nothing but the uapi header.
$(BUILD)/examples/%: $(BUILD)/obj/plain/Documentation/examples/%.o
	$(call link,plain)

# test_programs PATTERN: the programs built from selftests/PATTERN.c.
test_programs = $(patsubst selftests/%.c,$(BUILD)/%,$(wildcard selftests/$(1).c))

EXAMPLES := $(patsubst Documentation/%.c,$(BUILD)/%,$(wildcard Documentation/examples/*.c))

.PHONY: unit-tests device-tests fuzzers examples
unit-tests: $(call test_programs,unit/*_test)
device-tests: $(call test_programs,device/*_test) examples
fuzzers: $(call test_programs,fuzz/*_fuzz)
examples: $(EXAMPLES)

include selftests/bench/build.mk
