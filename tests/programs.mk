# SPDX-License-Identifier: GPL-2.0-only
# The guest's programs. The tests are built only if HARNESS names the kernel's
# tools/testing/selftests.

CFLAGS := -O1 -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	-Werror -MMD -pthread -Itests/sim -Itests/selftests/lib $(HARNESS:%=-isystem %)
LDFLAGS := -static -s -pthread

library := $(patsubst %.c,%.o,$(wildcard tests/selftests/lib/*.c))
programs := tests/guest/panel
ifneq ($(HARNESS),)
programs += $(basename $(wildcard tests/selftests/*.c tests/bench/*.c))
endif

.PHONY: install
install: $(programs)
	install -t $(DESTDIR)/usr/bin $^

$(programs): %: %.o $(library)
	$(CC) $(LDFLAGS) -o $@ $^

-include $(wildcard tests/*/*.d tests/selftests/lib/*.d)
