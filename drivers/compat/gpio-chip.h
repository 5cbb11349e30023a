/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in gpio.c, for kernels in which a gpio_chip's set callbacks return void.
 */

#if !defined(HAVE_GPIO_SET_RETURNS) && defined(CONFIG_GPIOLIB)
#include <linux/gpio/driver.h>

#include "../leds/max69xx/internal.h"

#ifdef HAVE_GPIO_SET_RV
#define set set_rv
#define set_multiple set_multiple_rv
#else
/*
 * The macros below match a callback's name only where parameters follow it. So they rename
 * the definition in gpio.c to name_rv. The bare name, which goes into the gpio_chip, is
 * left for these void wrappers.
 */
static int max69xx_gpio_set_rv(struct gpio_chip *gc, unsigned int offset, int value);
static int max69xx_gpio_set_multiple_rv(struct gpio_chip *gc, unsigned long *mask,
					unsigned long *bits);

static void max69xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	max69xx_gpio_set_rv(gc, offset, value);
}

static void max69xx_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask,
				      unsigned long *bits)
{
	max69xx_gpio_set_multiple_rv(gc, mask, bits);
}

#define max69xx_gpio_set(...) max69xx_gpio_set_rv(__VA_ARGS__)
#define max69xx_gpio_set_multiple(...) max69xx_gpio_set_multiple_rv(__VA_ARGS__)
#endif
#endif
