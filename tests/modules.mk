# SPDX-License-Identifier: GPL-2.0-only
# The test board and the KUnit suites. Kbuild includes this with MAX69XX_TESTS=y.

obj-m += max69xx-sim.o
max69xx-sim-y := $(addprefix tests/sim/,board.o chip.o commands.o debugfs.o gpio.o i2c.o pwm.o \
	sleep.o spi.o trace.o model-max6964.o model-max6946.o model-max6959.o model-max6971.o)

obj-m += ledtrig-atomic.o
ledtrig-atomic-y := tests/sim/atomic-trigger.o

obj-m += max69xx-bare-leds.o
max69xx-bare-leds-y := tests/sim/bare-leds.o

obj-m += max69xx-software-nodes.o
max69xx-software-nodes-y := tests/sim/software-nodes.o

ifeq ($(CONFIG_KUNIT)$(MAX69XX_KUNIT),yy)
obj-m += max69xx-kunit.o
max69xx-kunit-y := $(patsubst $(max69xx-src)/%.c,%.o,$(wildcard $(max69xx-src)/tests/kunit/*.c))
endif

# A stock kernel lacks this driver, so the build takes it from the kernel's source.
obj-m += $(if $(wildcard $(max69xx-src)/mainline),mainline/i2c-mux-gpio.o)

max69xx-objects += $(max69xx-sim-y) $(max69xx-kunit-y)
max69xx-probe-dirs += tests/sim/probes

ifeq ($(MAX69XX_COVERAGE),y)
$(foreach object,$(filter drivers/%,$(max69xx-objects)), \
	$(eval GCOV_PROFILE_$(object) := y) $(eval GCOV_PROFILE_$(notdir $(object)) := y))
endif
