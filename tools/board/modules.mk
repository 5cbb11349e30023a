# SPDX-License-Identifier: GPL-2.0-only
# The simulated board's module.

obj-$(CONFIG_MAX69XX_SIM) += max69xx-sim.o
max69xx-sim-y := $(call max69xx-objects-in,tools/board/sim)

max69xx-objects += $(max69xx-sim-y)
max69xx-probe-dirs += tools/board/sim/probes

# Debian's kernels have spi-gpio. User-Mode Linux gets it from the source that it is built of.
ifeq ($(MAX69XX_BOARD)-$(CONFIG_UML)-$(CONFIG_SPI_GPIO),y-y-)
obj-m += spi-bitbang.o spi-gpio.o

$(obj)/spi-bitbang.c $(obj)/spi-gpio.c:
	$(Q)echo '$(pound)include "$(abspath $(srctree))/drivers/spi/$(@F)"' >$@
endif

ifeq ($(MAX69XX_TESTS),y)
include $(max69xx-src)/tests/modules.mk
endif
