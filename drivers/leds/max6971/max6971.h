/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX6971_H
#define __MAX6971_H

#include <linux/hrtimer.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/spi.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>

struct gpio_desc;
struct pwm_device;

#define MAX6971_LOOPBACK	"maxim,dout-loopback"
#define MAX6971_MAX_CHIPS	256
#define MAX6971_MAX_LENGTH	(MAX6971_MAX_CHIPS * 2)
#define MAX6971_FULL_DIMMER	255
#define MAX6971_MARKER_LENGTH	4
/*
 * The bytes that are sent to measure a chain: the marker, and enough zeros to push it out
 * of a chain of twice the maximum length.
 */
#define MAX6971_WINDOW		(MAX6971_MARKER_LENGTH + 2 * MAX6971_MAX_LENGTH)

/**
 * struct max6971_variant - the properties of one part number
 * @length: the length of its shift register in bytes
 * @max_mhz: its highest clock rate
 * @latch_gap_us: how long the clock must pause after a pulse on LE
 * @min_oe_ns: the shortest pulse on OE that lights its LEDs as it should
 * @starts_dark: its latch is known to be clear at power-up
 * @watchdog: it clears its latch after about a second without bus activity
 * @special_mode: it has a special mode: after a pulse on OE that lasts one clock, LE
 *	selects the mode
 */
struct max6971_variant {
	u8 length;
	u8 max_mhz;
	u8 latch_gap_us;
	u16 min_oe_ns;
	bool starts_dark;
	bool watchdog;
	bool special_mode;
};

/**
 * struct max6971 - a chain
 * @chip: the core's part
 * @variant: the part that the chain is made of
 * @spi: its device
 * @length: the length of a frame in bytes
 * @latch: the GPIO on LE, or NULL if LE is on the chip select
 * @enable: OE on a GPIO
 * @pwm: OE on a PWM
 * @refresh: requests the next frame in time to keep the chips' watchdog from expiring
 * @transfers: room for the longest message; this and the rest are under the bus lock
 * @wanted: the frame to send
 * @held: the frame in the latches. Both are in the order of the wire.
 * @held_valid: @held and @oe_level can be trusted
 * @oe_level: the dimmer level that OE is at
 * @was_suspended: the last flush was for a suspend, so @pwm may have lost its settings
 */
struct max6971 {
	struct max69xx_chip chip;
	const struct max6971_variant *variant;
	struct spi_device *spi;
	unsigned int length;
	struct gpio_desc *latch;
	struct gpio_desc *enable;
	struct pwm_device *pwm;
	struct hrtimer refresh;

	struct spi_transfer *transfers;
	u8 *wanted;
	u8 *held;
	bool held_valid;
	unsigned int oe_level;
	bool was_suspended;
};

static inline struct max6971 *to_max6971(struct max69xx_chip *chip)
{
	return container_of(chip, struct max6971, chip);
}

/* parse.c */
extern const char *const max6971_properties[];
bool max6971_has_gpio(const struct max6971 *priv, const char *name);
int max6971_parse_length(struct max6971 *priv);
int max6971_parse(struct max6971 *priv, struct max69xx_found *start);

/* encode.c */
bool max6971_encode(const struct max69xx_wanted *wanted, unsigned int length, u8 *wire);

/* bus.c */
int max6971_setup_bus(struct max6971 *priv);
int max6971_send(struct max6971 *priv, const u8 *tx, u8 *rx, size_t size);
bool max6971_bus_in_use(struct device *dev);

/* oe.c */
int max6971_get_pwm(struct max6971 *priv);
int max6971_check_pwm(struct max6971 *priv);
int max6971_set_oe(struct max6971 *priv, unsigned int level);
int max6971_resume_pwm(struct max6971 *priv, unsigned int level);
int max6971_disable_pwm(struct max6971 *priv);
void max6971_stop_unused_pwm(struct max69xx_chip *chip);

/* write.c */
int max6971_init_refresh(struct max6971 *priv);
int max6971_resync(struct max69xx_chip *chip);
int max6971_flush(struct max69xx_chip *chip);

/* loopback.c */
int max6971_check_chain(struct max6971 *priv);

#endif /* __MAX6971_H */
