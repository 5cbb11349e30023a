/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX6971_H
#define __MAX6971_H

#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>

struct bin_attribute;
struct gpio_desc;
struct pwm_device;
struct spi_device;

#define MAX6971_CHAIN		"#daisy-chained-devices"
#define MAX6971_LOOPBACK	"maxim,dout-loopback"
#define MAX6971_MAX_CHIPS	256
#define MAX6971_MAX_LENGTH	(MAX6971_MAX_CHIPS * 2)
#define MAX6971_FULL_DIMMER	255

/**
 * struct max6971_variant - one of the seven parts
 * @length: the length of its shift register in bytes
 * @watchdog: it clears its latch after about a second of silence
 */
struct max6971_variant {
	unsigned int length;
	bool watchdog;
};

/**
 * struct max6971 - a chain
 * @chip: the core's part
 * @variant: what it is made of
 * @spi: its device
 * @length: the length of a frame in bytes
 * @latch: LE, unless that is the chip select
 * @enable: OE on a GPIO
 * @pwm: OE on a PWM
 * @wanted: the frame to send; this and the rest are under the bus lock
 * @held: the frame in the latches. Both are in the order of the wire.
 * @held_valid: @held and @oe_level can be trusted
 * @oe_level: the dimmer level that OE is at
 */
struct max6971 {
	struct max69xx_chip chip;
	const struct max6971_variant *variant;
	struct spi_device *spi;
	unsigned int length;
	struct gpio_desc *latch;
	struct gpio_desc *enable;
	struct pwm_device *pwm;

	u8 *wanted;
	u8 *held;
	bool held_valid;
	unsigned int oe_level;
};

static inline struct max6971 *to_max6971(struct max69xx_chip *chip)
{
	return container_of(chip, struct max6971, chip);
}

/* parse.c */
extern const char *const max6971_properties[];
int max6971_parse_length(struct max6971 *priv);
int max6971_parse(struct max6971 *priv, struct max69xx_found *start);

/* encode.c */
bool max6971_encode(const struct max69xx_wanted *wanted, unsigned int length, u8 *wire);

/* write.c */
int max6971_set_oe(struct max6971 *priv, unsigned int level);
int max6971_resync(struct max69xx_chip *chip);
int max6971_flush(struct max69xx_chip *chip);

/* frame.c */
extern const struct bin_attribute *const max6971_attrs[];

/* loopback.c */
int max6971_check_chain(struct max6971 *priv);

#endif /* __MAX6971_H */
