# SPDX-License-Identifier: GPL-2.0-only
# Builds "panel" for the guest, linked statically. tests/programs.mk adds the test programs.

CFLAGS := -O1 -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	-Werror -MMD -pthread -Itools/board/sim -Itools/board/lib
LDFLAGS := -static -s -pthread

objects = $(patsubst %.c,%.o,$(wildcard $1/*.c))
board-library := $(call objects,tools/board/lib)

.PHONY: install
install: tools/board/panel/panel
	install -t $(DESTDIR)/usr/bin $^

tools/board/panel/panel: $(call objects,tools/board/panel) $(board-library)
	$(CC) $(LDFLAGS) -o $@ $^

-include $(wildcard tools/board/*/*.d)
