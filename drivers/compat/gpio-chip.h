/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For the one source with a gpio_chip: kernels whose set callbacks return nothing.
 */

#if !defined(HAVE_GPIO_SET_RETURNS) && defined(CONFIG_GPIOLIB)
#include <linux/gpio/driver.h>

#include "../leds/max69xx/internal.h"

#ifdef HAVE_GPIO_SET_RV
#define set set_rv
#define set_multiple set_multiple_rv
#else
/*
 * A callback's name with parameters after it is its definition, which becomes
 * name_rv. The bare name, which goes into the gpio_chip, is a void wrapper.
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
