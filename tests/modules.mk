# SPDX-License-Identifier: GPL-2.0-only
# The tests' modules, which MAX69XX_TESTS=y adds to the board's.

obj-m += ledtrig-atomic.o
ledtrig-atomic-y := tests/modules/atomic-trigger.o

obj-m += max69xx-bare-leds.o
max69xx-bare-leds-y := tests/modules/bare-leds.o

ifeq ($(CONFIG_ARM64),y)
obj-m += max69xx-irq-delay.o
max69xx-irq-delay-y := tests/modules/irq-delay.o
max69xx-objects += $(max69xx-irq-delay-y)
endif

obj-m += max69xx-line-user.o
max69xx-line-user-y := tests/modules/line-user.o

obj-m += max69xx-software-nodes.o
max69xx-software-nodes-y := tests/modules/software-nodes.o

ifeq ($(MAX69XX_COVERAGE),y)
$(foreach object,$(filter drivers/%,$(max69xx-objects)), \
	$(eval GCOV_PROFILE_$(object) := y) $(eval GCOV_PROFILE_$(notdir $(object)) := y))
endif
