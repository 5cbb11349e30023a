// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Maxim MAX6958 and MAX6959, on I2C. The datasheet is "MAX6958/MAX6959:
 * 2-Wire Interfaced, 3V to 5.5V, 4-Digit, 9-Segment LED Display Drivers with Keyscan".
 *
 * The chips drive four seven-segment digits and eight more segments. The MAX6959 adds eight
 * keys and three GPIO lines.
 */

#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/regmap.h>

#include "max6959.h"

static struct max6959 *max6959_of(struct device *dev)
{
	return to_max6959(dev_get_drvdata(dev));
}

static bool max6959_readable_reg(struct device *dev, unsigned int reg)
{
	switch (reg) {
	case MAX6959_REG_CONTROL ... MAX6959_REG_RESERVED - 1:
	case MAX6959_REG_TEST:
	case MAX6959_REG_DIGITS ... MAX6959_REG_SEGMENTS:
		return true;
	case MAX6959_REG_PORT:
	case MAX6959_REG_DEBOUNCED:
	case MAX6959_REG_PRESSED:
		return READ_ONCE(max6959_of(dev)->has_ports);
	default:
		return false;
	}
}

/* A read clears the debounced keys, so a register dump would lose a key press. */
static bool max6959_precious_reg(struct device *dev, unsigned int reg)
{
	return reg == MAX6959_REG_DEBOUNCED;
}

static const struct regmap_config max6959_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = MAX6959_REG_SEGMENTS,
	.readable_reg = max6959_readable_reg,
	.precious_reg = max6959_precious_reg,
};

static const struct max69xx_ops max6959_ops = {
	.properties = max6959_properties,
	.zone_properties = max69xx_zone_properties,
	.resync = max6959_resync,
	.flush = max6959_flush,
	.check_reset = max6959_check_reset,
	.bus_in_use = max69xx_i2c_in_use,
	.read_inputs = max6959_read_inputs,
};

static int max6959_probe(struct i2c_client *client)
{
	struct max69xx_found found = { };
	struct device *dev = &client->dev;
	struct max69xx_chip *chip;
	struct max6959 *priv;
	int ret;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chip = &priv->chip;
	chip->dev = dev;
	chip->ops = &max6959_ops;
	chip->num_outputs = MAX6959_NUM_OUTPUTS;
	chip->first_gpio = MAX6959_INPUT(0);
	chip->num_gpios = MAX6959_NUM_GPIOS;
	chip->always_dims = true;
	chip->readable = BIT_ULL(MAX6959_INPUT(0)) | BIT_ULL(MAX6959_INPUT(1));
	chip->input_only = chip->readable;

	ret = max69xx_init(chip);
	if (ret)
		return ret;

	ret = max6959_parse(priv, client->irq);
	if (ret)
		return ret;

	ret = max69xx_power_on(chip);
	if (ret)
		return ret;

	priv->bus.map = devm_regmap_init_i2c(client, &max6959_regmap_config);
	if (IS_ERR(priv->bus.map))
		return dev_err_probe(dev, PTR_ERR(priv->bus.map), "cannot use this I2C adapter\n");

	ret = max6959_resync(chip);
	if (ret)
		return max69xx_log_no_answer(dev, ret, "0x38 or 0x39");

	max6959_drop_missing_features(priv);
	max6959_take_over(priv, &found);
	ret = max69xx_start(chip, &found);
	if (ret)
		return ret;

	ret = max69xx_display_register(chip);
	if (ret)
		return ret;

	return priv->wiring.keys.num_codes ? max6959_register_keypad(priv) : 0;
}

static void max6959_shutdown(struct i2c_client *client)
{
	struct max6959 *priv = max6959_of(&client->dev);

	max6959_pause_keypad(priv->keypad);
	max69xx_stop(&priv->chip);
}

static int max6959_suspend(struct device *dev)
{
	struct max6959_keypad *keypad = max6959_of(dev)->keypad;
	int ret;

	max6959_pause_keypad(keypad);
	ret = max69xx_suspend(dev);
	max6959_arm_keypad(keypad);

	return ret;
}

static int max6959_resume(struct device *dev)
{
	int ret = max69xx_resume(dev);

	max6959_resume_keypad(max6959_of(dev)->keypad);

	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(max6959_pm_ops, max6959_suspend, max6959_resume);

static const struct of_device_id max6959_of_match[] = {
	{ .compatible = "maxim,max6958" },
	{ .compatible = "maxim,max6959" },
	{ }
};
MODULE_DEVICE_TABLE(of, max6959_of_match);

static const struct i2c_device_id max6959_ids[] = {
	{ .name = "max6958" },
	{ .name = "max6959" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, max6959_ids);

static struct i2c_driver max6959_driver = {
	.driver = {
		.name = "max6959",
		.of_match_table = max6959_of_match,
		.pm = pm_sleep_ptr(&max6959_pm_ops),
	},
	.probe = max6959_probe,
	.shutdown = max6959_shutdown,
	.id_table = max6959_ids,
};
module_i2c_driver(max6959_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX6958 and MAX6959 display and keypad driver");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
