// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959's description: which segments show text, which inputs have keys,
 * and who gets the IRQ/SEG9 pin.
 */

#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/string.h>

#include "max6959.h"

#define MAX6959_TEXT_DIGITS	"maxim,text-digits"
#define MAX6959_POINTS		"maxim,decimal-points"
#define MAX6959_COLONS		"maxim,colons"
#define MAX6959_SEGMENT_ORDER	"maxim,segment-order"
#define MAX6959_MESSAGE		"maxim,default-message"
#define MAX6959_KEEP_MESSAGE	"maxim,keep-message"
#define MAX6959_KEYCODES	"linux,keycodes"

#define MAX6959_PIN_IS_TAKEN	"SEG%u excludes interrupts, as both need the IRQ/SEG9 pin"

#define MAX6959_DEFAULT_POLL_MS	20
#define MAX6959_MAX_POLL_MS	1000

const char *const max6959_properties[] = {
	MAX6959_TEXT_DIGITS, MAX6959_POINTS, MAX6959_COLONS, MAX6959_SEGMENT_ORDER, MAX6959_MESSAGE,
	MAX6959_KEEP_MESSAGE, MAX6959_KEYCODES, "poll-interval", "autorepeat",
	"interrupts", "interrupts-extended", "interrupt-parent", "interrupt-names", "wakeup-source",
	NULL
};

static const struct max69xx_channel *max6959_led_on_digit(const struct max6959 *priv,
							  unsigned int digit)
{
	const struct max69xx_channel *owner;
	unsigned int i;

	for (i = 0; i < MAX6959_DIGIT_SEGMENTS; i++) {
		owner = max69xx_owner(&priv->chip, digit * MAX6959_DIGIT_SEGMENTS + i);
		if (owner)
			return owner;
	}

	return NULL;
}

static int max6959_parse_digits(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	unsigned int digit, i;
	int count;

	count = max69xx_read_array(chip, dev_fwnode(chip->dev), MAX6959_TEXT_DIGITS,
				   priv->wiring.text_digits, MAX6959_NUM_DIGITS,
				   MAX6959_NUM_DIGITS - 1);
	if (count < 0)
		return count;

	if (!count)
		for (digit = 0; digit < MAX6959_NUM_DIGITS; digit++)
			if (!max6959_led_on_digit(priv, digit))
				priv->wiring.text_digits[count++] = digit;
	priv->wiring.layout.num_digits = count;

	for (i = 0; i < count; i++) {
		const struct max69xx_channel *led;
		u64 segments;

		digit = priv->wiring.text_digits[i];
		led = max6959_led_on_digit(priv, digit);
		if (led)
			return max69xx_refuse(chip, NULL, MAX6959_TEXT_DIGITS,
					      "segment %u of digit %u is used by both text and %pfwP",
					      led->output, digit, led->fwnode);

		segments = (u64)SEGTEXT_SEGMENTS << digit * MAX6959_DIGIT_SEGMENTS;
		if (max6959_reserved(chip) & segments)
			return max69xx_refuse(chip, NULL, MAX6959_TEXT_DIGITS,
					      "digit %u is used twice", digit);
		bitmap_set(chip->reserved, __ffs64(segments), MAX6959_DIGIT_SEGMENTS);
	}

	return 0;
}

/* Reads the points or the colons. @digits gets a bit for each text digit that has one. */
static int max6959_parse_marks(struct max6959 *priv, const char *property, u32 *segs,
			       unsigned int *digits)
{
	struct max69xx_chip *chip = &priv->chip;
	int count, i;

	count = max69xx_read_array(chip, dev_fwnode(chip->dev), property, segs, MAX6959_NUM_DIGITS,
				   U32_MAX);
	if (count <= 0)
		return count;

	if (count != priv->wiring.layout.num_digits)
		return max69xx_refuse(chip, NULL, property, "has %d values for %u text digits",
				      count, priv->wiring.layout.num_digits);

	for (i = 0; i < count; i++) {
		const struct max69xx_channel *led;
		u32 seg = segs[i];

		if (seg == MAX6959_NO_MARK)
			continue;
		if (seg >= MAX6959_NUM_OUTPUTS - MAX6959_SEG(0))
			return max69xx_refuse(chip, NULL, property, "%u is neither in 0..7 nor %u",
					      seg, MAX6959_NO_MARK);

		led = max69xx_owner(chip, MAX6959_SEG(seg));
		if (led)
			return max69xx_refuse(chip, NULL, property,
					      "SEG%u is used by both text and %pfwP", seg,
					      led->fwnode);
		if (test_bit(MAX6959_SEG(seg), chip->reserved))
			return max69xx_refuse(chip, NULL, property, "SEG%u is used twice", seg);
		if (priv->wiring.keys.irq && BIT_ULL(MAX6959_SEG(seg)) & MAX6959_SEG9_OUTPUTS)
			return max69xx_refuse(chip, NULL, property, MAX6959_PIN_IS_TAKEN, seg);

		__set_bit(MAX6959_SEG(seg), chip->reserved);
		*digits |= BIT(i);
	}

	return 0;
}

static int max6959_parse_order(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	u32 *order = priv->wiring.segment_order;
	unsigned int seen = 0, i;
	int count;

	count = max69xx_read_array(chip, dev_fwnode(chip->dev), MAX6959_SEGMENT_ORDER, order,
				   MAX6959_DIGIT_SEGMENTS, MAX6959_DIGIT_SEGMENTS - 1);
	if (count < 0)
		return count;
	if (count && count < MAX6959_DIGIT_SEGMENTS)
		return max69xx_refuse(chip, NULL, MAX6959_SEGMENT_ORDER,
				      "has %d values, and needs 7", count);

	for (i = 0; i < MAX6959_DIGIT_SEGMENTS; i++) {
		if (!count)
			order[i] = i;
		if (seen & BIT(order[i]))
			return max69xx_refuse(chip, NULL, MAX6959_SEGMENT_ORDER,
					      "segment %u is used twice", order[i]);
		seen |= BIT(order[i]);
	}

	return 0;
}

static int max6959_parse_message(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	/* There is room for a second one, so that it is not dropped in silence. */
	const char *strings[2];

	priv->wiring.keep_message = device_property_present(chip->dev, MAX6959_KEEP_MESSAGE);
	if (!device_property_present(chip->dev, MAX6959_MESSAGE))
		return 0;

	if (priv->wiring.keep_message)
		return max69xx_refuse(chip, NULL, MAX6959_KEEP_MESSAGE, "excludes %s",
				      MAX6959_MESSAGE);
	if (device_property_read_string_array(chip->dev, MAX6959_MESSAGE, strings,
					      ARRAY_SIZE(strings)) != 1 ||
	    strlen(strings[0]) > PAGE_SIZE)
		return max69xx_refuse(chip, NULL, MAX6959_MESSAGE,
				      "must be one string of up to %lu bytes", PAGE_SIZE);
	priv->wiring.message = strings[0];

	return 0;
}

static int max6959_parse_text(struct max6959 *priv)
{
	static const char *const for_text[] = {
		MAX6959_SEGMENT_ORDER, MAX6959_MESSAGE, MAX6959_KEEP_MESSAGE,
	};
	struct max6959_wiring *wiring = &priv->wiring;
	unsigned int i;
	int ret;

	ret = max6959_parse_digits(priv);
	if (ret)
		return ret;

	for (i = 0; !wiring->layout.num_digits && i < ARRAY_SIZE(for_text); i++)
		if (device_property_present(priv->chip.dev, for_text[i]))
			return max69xx_refuse(&priv->chip, NULL, for_text[i],
					      "needs text digits, and LEDs have all four");

	ret = max6959_parse_marks(priv, MAX6959_POINTS, wiring->points, &wiring->layout.points);
	if (ret)
		return ret;

	ret = max6959_parse_marks(priv, MAX6959_COLONS, wiring->colons, &wiring->layout.colons);
	if (ret)
		return ret;

	ret = max6959_parse_order(priv);
	if (ret)
		return ret;

	return max6959_parse_message(priv);
}

static int max6959_parse_keys(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	struct fwnode_handle *fwnode = dev_fwnode(chip->dev);
	struct max6959_keys *keys = &priv->wiring.keys;
	int count, key;

	count = max69xx_read_array(chip, fwnode, MAX6959_KEYCODES, keys->codes, MAX6959_NUM_KEYS,
				   KEY_MAX);
	if (count < 0)
		return count;
	keys->num_codes = count;

	for (key = 0; key < count; key++) {
		unsigned int input = key / MAX6959_NUM_DIGITS;

		if (keys->codes[key] == KEY_RESERVED)
			continue;
		priv->wiring.port |= MAX6959_PORT_KEYSCAN(input);
		priv->wiring.scan_limit = max_t(u8, priv->wiring.scan_limit,
						key % MAX6959_NUM_DIGITS);
		__set_bit(MAX6959_INPUT(input), chip->reserved);
	}

	keys->poll_ms = MAX6959_DEFAULT_POLL_MS;

	return max69xx_read_u32(chip, fwnode, "poll-interval", &keys->poll_ms, 1,
				MAX6959_MAX_POLL_MS);
}

static int max6959_parse_irq(struct max6959 *priv, int irq)
{
	struct max69xx_chip *chip = &priv->chip;
	unsigned int type;

	if (irq <= 0) {
		if (device_property_present(chip->dev, "interrupts") ||
		    device_property_present(chip->dev, "interrupts-extended"))
			return max69xx_refuse(chip, NULL, "interrupts", "cannot be resolved");
		if (device_property_present(chip->dev, "wakeup-source"))
			return max69xx_refuse(chip, NULL, "wakeup-source",
					      "needs interrupts: nothing polls in suspend");
		return 0;
	}

	if (!priv->wiring.keys.num_codes)
		return max69xx_refuse(chip, NULL, "interrupts", "is for keys, and needs %s",
				      MAX6959_KEYCODES);

	type = irq_get_trigger_type(irq);
	if (type == IRQ_TYPE_EDGE_BOTH)
		return max69xx_refuse(chip, NULL, "interrupts",
				      "needs one polarity, and has both edges");

	priv->wiring.keys.irq = irq;
	if (type & (IRQ_TYPE_LEVEL_HIGH | IRQ_TYPE_EDGE_RISING))
		priv->wiring.port |= MAX6959_PORT_IRQ_HIGH;
	else
		priv->wiring.port |= MAX6959_PORT_IRQ_LOW;

	return 0;
}

/* Sets the scan limit, and gives IRQ/SEG9 to SEG4..7 if any of them is in use. */
static int max6959_place_segments(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	unsigned int output;

	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++) {
		const struct max69xx_channel *led = max69xx_owner(chip, output);

		if (!led && !test_bit(output, chip->reserved))
			continue;

		priv->wiring.scan_limit = max_t(u8, priv->wiring.scan_limit, max6959_slot(output));
		if (output < MAX6959_SEG(4))
			continue;

		if (led && priv->wiring.keys.irq)
			return max69xx_refuse(chip, led->fwnode, "reg", MAX6959_PIN_IS_TAKEN,
					      output - MAX6959_SEG(0));
		priv->wiring.port |= MAX6959_PORT_SEGMENTS;
	}

	if (priv->wiring.port & MAX6959_PORT_MODE)
		__set_bit(MAX6959_IRQ_PIN, chip->reserved);

	return 0;
}

int max6959_parse(struct max6959 *priv, int irq)
{
	int ret;

	ret = max69xx_parse_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max69xx_parse_dimmer(&priv->chip, MAX6959_FULL_DIMMER);
	if (ret)
		return ret;

	ret = max6959_parse_keys(priv);
	if (ret)
		return ret;

	ret = max6959_parse_irq(priv, irq);
	if (ret)
		return ret;

	ret = max6959_parse_text(priv);
	if (ret)
		return ret;

	return max6959_place_segments(priv);
}

/*
 * Either compatible binds either chip, so that one firmware can serve panels with and
 * without keys. This waits until the chip has been read.
 */
void max6959_fit_chip(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	bool has_gpios = device_property_present(chip->dev, "gpio-controller");
	struct max6959_keys *keys = &priv->wiring.keys;

	if (priv->has_ports)
		return;

	if (keys->num_codes || has_gpios)
		dev_warn(chip->dev,
			 "%pfw: %s: is ignored; the chip is a MAX6958, which has no keys, interrupt or GPIOs\n",
			 dev_fwnode(chip->dev),
			 keys->num_codes ? MAX6959_KEYCODES : "gpio-controller");

	*keys = (struct max6959_keys){ };
	priv->wiring.port = MAX6959_PORT_SEGMENTS;
	__set_bit(MAX6959_IRQ_PIN, chip->reserved);
	chip->num_gpios = 0;
}
