# SPDX-License-Identifier: GPL-2.0-only

max69xx-src := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
max69xx-objects-in = $(patsubst $(max69xx-src)/%.c,%.o,$(sort $(wildcard $(max69xx-src)/$1/*.c)))

# Out of tree there is no Kconfig, so build each driver that the kernel can have.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_MAX69XX_CORE := $(if $(CONFIG_LEDS_CLASS),m)
CONFIG_MAX69XX_DISPLAY := $(CONFIG_MAX69XX_CORE)
CONFIG_LEDS_MAX6964 := $(if $(CONFIG_REGMAP_I2C),$(CONFIG_MAX69XX_CORE))
CONFIG_LEDS_MAX6946 := $(if $(CONFIG_REGMAP_I2C),$(CONFIG_MAX69XX_CORE))
CONFIG_MAX6959_PANEL := $(if $(CONFIG_REGMAP_I2C),$(CONFIG_MAX69XX_CORE))
CONFIG_LEDS_MAX6971 := $(if $(CONFIG_SPI_MASTER),$(CONFIG_MAX69XX_CORE))
CONFIG_MAX7219 := $(if $(CONFIG_SPI_MASTER),$(CONFIG_MAX69XX_CORE))
# Only the project's own scripts ask for the simulated board and the tests.
CONFIG_MAX69XX_SIM := $(if $(filter y,$(MAX69XX_BOARD)),m)
CONFIG_MAX69XX_KUNIT_TEST := $(if $(filter yy,$(MAX69XX_TESTS)$(CONFIG_KUNIT)),m)

ifeq ($(CONFIG_MAX69XX_CORE)$(CONFIG_REGMAP_I2C),m)
$(warning warning: the I2C drivers are left out, as this kernel has no CONFIG_REGMAP_I2C. \
	It has no prompt; build the kernel with CONFIG_I2C and CONFIG_LEDS_TLC591XX, which selects it)
endif
endif

ccflags-y += -I$(max69xx-src)/include

obj-$(CONFIG_MAX69XX_CORE) += max69xx-core.o
max69xx-core-y := $(addprefix drivers/leds/max69xx/,core.o blink.o led.o log.o parse.o \
	power.o property.o state.o wanted.o)
max69xx-core-y += $(if $(CONFIG_OF),drivers/leds/max69xx/warn-unused.o)
max69xx-core-y += $(if $(CONFIG_GPIOLIB),drivers/leds/max69xx/gpio.o)
max69xx-core-y += $(if $(CONFIG_REGMAP),$(addprefix drivers/leds/max69xx/,burst.o identify.o \
	reset.o))

obj-$(CONFIG_MAX69XX_DISPLAY) += max69xx-display.o
max69xx-display-y := $(addprefix drivers/auxdisplay/max69xx/,display.o decode.o devices.o digits.o \
	files.o font.o glyphs.o likeness.o matrix.o parse-digits.o parse-matrix.o parse-zones.o \
	scroll.o signature.o text.o text-files.o wiring.o)

obj-$(CONFIG_LEDS_MAX6964) += leds-max6964.o
leds-max6964-y := $(addprefix drivers/leds/max6964/,i2c.o parse.o takeover.o encode.o write.o \
	blink.o ram.o reset.o)
leds-max6964-y += $(if $(CONFIG_LEDS_TRIGGERS),drivers/leds/max6964/trigger.o)

obj-$(CONFIG_LEDS_MAX6946) += leds-max6946.o
leds-max6946-y := $(addprefix drivers/leds/max6946/,i2c.o parse.o takeover.o encode.o write.o \
	order.o ramps.o)

obj-$(CONFIG_MAX6959_PANEL) += max6959.o
max6959-y := $(addprefix drivers/auxdisplay/max6959/,i2c.o parse.o takeover.o encode.o write.o)
max6959-y += $(if $(CONFIG_INPUT),drivers/auxdisplay/max6959/keypad.o)

obj-$(CONFIG_LEDS_MAX6971) += leds-max6971.o
leds-max6971-y := $(addprefix drivers/leds/max6971/,spi.o parse.o encode.o write.o bus.o \
	oe.o loopback.o)

obj-$(CONFIG_MAX7219) += max7219.o
max7219-y := $(addprefix drivers/auxdisplay/max7219/,spi.o parse.o encode.o write.o)

max69xx-objects := $(max69xx-core-y) $(max69xx-display-y) $(leds-max6964-y) $(leds-max6946-y) \
	$(max6959-y) $(leds-max6971-y) $(max7219-y)

ifneq ($(CONFIG_MAX69XX_SIM),)
include $(max69xx-src)/tools/board/modules.mk
endif

ifneq ($(CONFIG_MAX69XX_KUNIT_TEST),)
include $(max69xx-src)/tests/kunit/kunit.mk
endif

include $(max69xx-src)/drivers/compat/compat.mk
