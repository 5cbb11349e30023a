# SPDX-License-Identifier: GPL-2.0-only
# The board's programs and the tests. HARNESS names the kernel's tools/testing/selftests.

include tools/board/programs.mk

CFLAGS += -Itests/selftests/lib -isystem $(HARNESS)

tests := $(basename $(wildcard tests/selftests/*.c tests/bench/*.c))

install: $(tests)

$(tests): %: %.o $(call objects,tests/selftests/lib) $(board-library)
	$(CC) $(LDFLAGS) -o $@ $^

-include $(wildcard tests/*/*.d tests/selftests/lib/*.d)
