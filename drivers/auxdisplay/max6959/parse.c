// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959's description: which inputs have keys, which digits are scanned, and what the
 * IRQ/SEG9 pin is used for.
 */

#include <linux/bitmap.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "max6959.h"

#define MAX6959_KEEP_MESSAGE	"maxim,keep-message"
#define MAX6959_KEYCODES	"linux,keycodes"

#define MAX6959_DEFAULT_POLL_MS	20
#define MAX6959_MAX_POLL_MS	1000

const char *const max6959_properties[] = {
	MAX6959_KEEP_MESSAGE, MAX6959_KEYCODES, "poll-interval", "autorepeat", "interrupts",
	"interrupts-extended", "interrupt-parent", "interrupt-names", "wakeup-source", NULL
};

static const struct max69xx_display_info max6959_display = {
	.first_mark = MAX6959_SEG(0),
	.segment_order = { 0, 1, 2, 3, 4, 5, 6 },
	.has_digits = true,
	.has_test = true,
};

static bool max6959_has_default_message(const struct fwnode_handle *fwnode)
{
	fwnode_for_each_available_child_node_scoped(fwnode, child)
		if (max69xx_is_zone(child) && fwnode_property_present(child, MAX69XX_MESSAGE))
			return true;

	return fwnode_property_present(fwnode, MAX69XX_MESSAGE);
}

static int max6959_parse_text(struct max6959 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	int ret;

	ret = max69xx_display_parse(chip, &max6959_display);
	if (ret)
		return ret;

	priv->wiring.keep_message = device_property_present(chip->dev, MAX6959_KEEP_MESSAGE);
	if (!priv->wiring.keep_message)
		return 0;

	if (max6959_has_default_message(dev_fwnode(chip->dev)))
		return max69xx_refuse(chip, NULL, MAX6959_KEEP_MESSAGE, "excludes %s",
				      MAX69XX_MESSAGE);
	if (bitmap_empty(chip->reserved, MAX6959_NUM_OUTPUTS))
		return max69xx_refuse(chip, NULL, MAX6959_KEEP_MESSAGE,
				      "needs text digits, and LEDs have all four");

	return 0;
}

static bool max6959_lists_seg(const struct fwnode_handle *fwnode, const char *property, u32 seg)
{
	int count = fwnode_property_count_u32(fwnode, property);
	u32 segs[MAX6959_NUM_DIGITS];

	if (count > 0 && !fwnode_property_read_u32_array(fwnode, property, segs, count))
		while (count--)
			if (segs[count] == seg)
				return true;

	return false;
}

/* Return: the property with which a node makes SEG @seg a colon or a point, or NULL. */
static const char *max6959_mark_property(const struct fwnode_handle *fwnode, u32 seg)
{
	if (max6959_lists_seg(fwnode, MAX69XX_COLONS, seg))
		return MAX69XX_COLONS;

	return max6959_lists_seg(fwnode, MAX69XX_POINTS, seg) ? MAX69XX_POINTS : NULL;
}

/*
 * SEG4 to SEG7 and the interrupt both need the IRQ/SEG9 pin. Logs that conflict, and names the
 * LED, zone or chip node that uses SEG @seg.
 */
static int max6959_refuse_seg(struct max69xx_chip *chip, u32 seg)
{
	const struct max69xx_channel *led = max69xx_owner(chip, MAX6959_SEG(seg));
	const struct fwnode_handle *user = led ? led->fwnode : dev_fwnode(chip->dev);

	/*
	 * @user stays valid after the loop, because the display library holds a reference to
	 * each zone's node.
	 */
	fwnode_for_each_available_child_node_scoped(dev_fwnode(chip->dev), child)
		if (max69xx_is_zone(child) && max6959_mark_property(child, seg))
			user = child;

	return max69xx_refuse(chip, user, led ? "reg" : max6959_mark_property(user, seg),
			      "SEG%u excludes interrupts, as both need the IRQ/SEG9 pin", seg);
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
		if (!max69xx_owner(chip, output) && !test_bit(output, chip->reserved))
			continue;

		priv->wiring.scan_limit = max_t(u8, priv->wiring.scan_limit, max6959_slot(output));
		if (output < MAX6959_SEG(4))
			continue;

		if (priv->wiring.keys.irq)
			return max6959_refuse_seg(chip, output - MAX6959_SEG(0));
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
 * Drops the keys, the interrupt and the GPIO lines if the chip is a MAX6958. Either
 * compatible binds either chip, so that one firmware can serve panels with and without
 * keys. Call this after the chip has been read.
 */
void max6959_drop_missing_features(struct max6959 *priv)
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
