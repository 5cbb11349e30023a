# SPDX-License-Identifier: GPL-2.0-only
# The board's module. Kbuild includes this with MAX69XX_BOARD=y.

obj-m += max69xx-sim.o
max69xx-sim-y := $(addprefix tools/board/sim/,board.o chip.o commands.o debugfs.o gpio.o i2c.o \
	pwm.o sleep.o spi.o trace.o model-max6964.o model-max6946.o model-max6959.o \
	model-max6971.o model-max7219.o)

max69xx-objects += $(max69xx-sim-y)
max69xx-probe-dirs += tools/board/sim/probes

# Debian's kernels have spi-gpio. User-Mode Linux gets it from the source that it is built of.
ifeq ($(CONFIG_UML)$(CONFIG_SPI_GPIO),y)
obj-m += spi-bitbang.o spi-gpio.o

$(obj)/spi-bitbang.c $(obj)/spi-gpio.c:
	$(Q)echo '$(pound)include "$(abspath $(srctree))/drivers/spi/$(@F)"' >$@
endif

ifeq ($(MAX69XX_TESTS),y)
include $(max69xx-src)/tests/modules.mk
endif
