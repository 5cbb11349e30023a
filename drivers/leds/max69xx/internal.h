/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_INTERNAL_H
#define __MAX69XX_INTERNAL_H

#include <linux/max69xx.h>

/* flush.c */
void max69xx_flush_init(struct max69xx_chip *chip);
int max69xx_read_inputs(struct max69xx_chip *chip, unsigned long *levels);
int max69xx_enter(struct max69xx_chip *chip, enum max69xx_state state);

/* led.c */
int max69xx_register_leds(struct max69xx_chip *chip);

/* blink.c */
void max69xx_blink_init(struct max69xx_chip *chip);
void max69xx_blink_start(struct max69xx_led *led, unsigned int on_ms, unsigned int off_ms);
void max69xx_blink_stop(struct max69xx_led *led);
void max69xx_blink_freeze(struct max69xx_chip *chip);

/* gpio.c */
#ifdef CONFIG_GPIOLIB
int max69xx_register_gpios(struct max69xx_chip *chip);
#else
static inline int max69xx_register_gpios(struct max69xx_chip *chip)
{
	dev_warn(chip->dev, "gpio-controller is ignored: this kernel has no gpiolib\n");

	return 0;
}
#endif

#endif /* __MAX69XX_INTERNAL_H */
