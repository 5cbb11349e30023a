# SPDX-License-Identifier: GPL-2.0-only
# The test programs as kselftests, with the kernel's targets: all, run_tests, install and clean.
# KERNEL_SRC names the kernel's source, and OUTPUT the folder for what is built.

OUTPUT ?= ../../build/selftests
kernel := $(shell KERNEL_SRC='$(KERNEL_SRC)' ../../scripts/kernel-source.sh)
ifeq ($(kernel),)
$(error the kernel's source is needed for lib.mk)
endif

board := ../../tools/board
header-dirs := lib $(board)/lib $(board)/sim
lib-objects := $(patsubst %.c,$(OUTPUT)/%.o,$(wildcard lib/*.c)) \
	$(patsubst $(board)/lib/%.c,$(OUTPUT)/board/%.o,$(wildcard $(board)/lib/*.c))

# inventory only lists what a board has. The suite "release" judges that list.
TEST_GEN_PROGS_EXTENDED := inventory
TEST_GEN_PROGS := $(filter-out $(TEST_GEN_PROGS_EXTENDED),$(basename $(sort $(wildcard *.c))))
LOCAL_HDRS := $(wildcard $(header-dirs:=/*.h))
EXTRA_CLEAN := $(lib-objects)

CFLAGS += -O1 -std=gnu11 -D_GNU_SOURCE= -Wall -pthread $(header-dirs:%=-I%) \
	-isystem $(selfdir)
# The simulated board may have no C library.
LDFLAGS += -static

include $(kernel)/tools/testing/selftests/lib.mk

# The kernel's runner finds "settings" only in a folder of its own tree, so tell it the time limit.
export kselftest_override_timeout ?= $(shell sed -n 's/^timeout=//p' settings)

$(TEST_GEN_PROGS) $(TEST_GEN_PROGS_EXTENDED): $(lib-objects)

$(OUTPUT)/lib/%.o: lib/%.c $(LOCAL_HDRS)
	@mkdir -p $(@D)
	$(COMPILE.c) $< -o $@

$(OUTPUT)/board/%.o: $(board)/lib/%.c $(LOCAL_HDRS)
	@mkdir -p $(@D)
	$(COMPILE.c) $< -o $@
