// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Maxim MAX6964 and MAX6965, on I2C. The datasheets are "MAX6964: 17-Output
 * LED Driver/GPO with Intensity Control and Hot-Insertion Protection" and "MAX6965:
 * 9-Output LED Driver with Intensity Control and Hot-Insertion Protection".
 *
 * The chips have 17 or 9 open-drain outputs with PWM. encode.c explains how they dim.
 */

#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/pwm.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6964.h"

static bool max6964_readable_reg(struct device *dev, unsigned int reg)
{
	const struct max69xx_bank *banks = to_max6964(dev_get_drvdata(dev))->wiring.variant->banks;
	unsigned int i;

	for (i = 0; i < MAX6964_NUM_BANKS; i++)
		if (reg - banks[i].address < banks[i].size)
			return true;

	return false;
}

static const struct regmap_config max6964_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	/* Leaves room for an intensity burst that wraps around. */
	.max_register = 0x1f,
	.readable_reg = max6964_readable_reg,
};

static const struct max69xx_ops max6964_ops = {
	.properties = max6964_properties,
	.led_properties = max6964_led_properties,
	.led_range = max6964_led_range,
	.resync = max6964_resync,
	.flush = max6964_flush,
	.check_reset = max6964_check_reset,
	.stop_pwm = max6964_stop_pwm,
	.bus_in_use = max69xx_i2c_in_use,
	.read_inputs = max6964_read_inputs,
};

static int max6964_get_pwm(struct max6964 *priv)
{
	struct device *dev = priv->chip.dev;

	if (priv->wiring.blink_input != MAX6964_BLINK_PWM)
		return 0;

	if (!IS_ENABLED(CONFIG_PWM)) {
		dev_warn(dev, "pwms is ignored: this kernel has no PWM support\n");
		return 0;
	}

	priv->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(priv->pwm))
		return dev_err_probe(dev, PTR_ERR(priv->pwm), "pwms: cannot get it\n");

	return 0;
}

/*
 * A MAX6946 has the same I2C addresses, and our writes to the intensity registers would set
 * its currents. Its register 0x0f has only two bits. In a read from 0x10, its register
 * address wraps after six registers.
 *
 * Return: whether the chip is a MAX6946 or MAX6947, or the bus's error.
 */
static int max6964_is_max6946(struct max6964 *priv, struct i2c_client *client)
{
	const u8 *intensities = priv->held.bank[MAX6964_INTENSITY];
	int period;

	if (priv->held.bank[MAX6964_CONFIG][0] & ~GENMASK(1, 0))
		return false;

	period = max69xx_bus_wrap_length(&priv->bus, MAX6964_REG_INTENSITY);
	if (period)
		return period < 0 ? period : !(period % 3);

	/*
	 * Without a long read, a MAX6946 can be recognised only by its power-up values.
	 * They include that of register 0x00, which a MAX6964 does not have.
	 */
	return !priv->held.bank[MAX6964_MASTER][0] && !memchr_inv(intensities, 0, 4) &&
	       i2c_smbus_read_byte_data(client, 0x15) == 0x07 &&
	       i2c_smbus_read_byte_data(client, 0x00) == 0xff;
}

static int max6964_probe(struct i2c_client *client)
{
	struct max69xx_found found = { };
	struct device *dev = &client->dev;
	struct max69xx_chip *chip;
	struct max6964 *priv;
	int ret;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->wiring.variant = i2c_get_match_data(client);
	if (!priv->wiring.variant)
		return -ENODEV;

	chip = &priv->chip;
	chip->dev = dev;
	chip->ops = &max6964_ops;
	chip->num_outputs = priv->wiring.variant->num_outputs;
	/* The extra line is BLINK. max6964_parse() removes it unless BLINK is a GPIO input. */
	chip->num_gpios = chip->num_outputs + 1;
	chip->parallel = true;
	chip->can_blink = true;

	ret = max69xx_init(chip);
	if (ret)
		return ret;

	ret = max6964_parse(priv);
	if (ret)
		return ret;

	ret = max6964_get_pwm(priv);
	if (ret)
		return ret;

	ret = max69xx_power_on(chip);
	if (ret)
		return ret;

	priv->bus.map = devm_regmap_init_i2c(client, &max6964_regmap_config);
	if (IS_ERR(priv->bus.map))
		return dev_err_probe(dev, PTR_ERR(priv->bus.map), "cannot use this I2C adapter\n");

	ret = max6964_resync(chip);
	if (!ret)
		ret = max6964_is_max6946(priv, client);
	if (ret < 0)
		return max69xx_log_no_answer(dev, ret, "0x20, 0x24, 0x60 or 0x64");
	if (ret)
		return dev_err_probe(dev, -ENODEV,
				     "compatible: the chip is another part; it is likely a MAX6946 or MAX6947\n");

	max6964_take_over(priv, &found);
	ret = max69xx_start(chip, &found);
	if (ret)
		return ret;

	return max6964_register_ram(priv);
}

static void max6964_shutdown(struct i2c_client *client)
{
	max69xx_stop(i2c_get_clientdata(client));
}

static DEFINE_SIMPLE_DEV_PM_OPS(max6964_pm_ops, max69xx_suspend, max69xx_resume);

static const struct of_device_id max6964_of_match[] = {
	{ .compatible = "maxim,max6964", .data = &max6964_variant },
	{ .compatible = "maxim,max6965", .data = &max6965_variant },
	{ }
};
MODULE_DEVICE_TABLE(of, max6964_of_match);

static const struct i2c_device_id max6964_ids[] = {
	{ .name = "max6964", .driver_data = (kernel_ulong_t)&max6964_variant },
	{ .name = "max6965", .driver_data = (kernel_ulong_t)&max6965_variant },
	{ }
};
MODULE_DEVICE_TABLE(i2c, max6964_ids);

static struct i2c_driver max6964_driver = {
	.driver = {
		.name = "leds-max6964",
		.of_match_table = max6964_of_match,
		.pm = pm_sleep_ptr(&max6964_pm_ops),
	},
	.probe = max6964_probe,
	.shutdown = max6964_shutdown,
	.id_table = max6964_ids,
};

static int __init max6964_init(void)
{
	int ret;

	ret = max6964_register_trigger();
	if (ret)
		return ret;

	ret = i2c_add_driver(&max6964_driver);
	if (ret)
		max6964_unregister_trigger();

	return ret;
}
module_init(max6964_init);

static void __exit max6964_exit(void)
{
	i2c_del_driver(&max6964_driver);
	max6964_unregister_trigger();
}
module_exit(max6964_exit);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX6964 and MAX6965 LED driver");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
