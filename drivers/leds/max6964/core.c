// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Maxim MAX6964 and MAX6965 LED drivers: 17 or 9 open-drain
 * outputs with PWM, on I2C. image.c explains how the chip dims.
 */

#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/nvmem-provider.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6964.h"

#define MAX6964_BACKLIGHT	"maxim,global-intensity"
#define MAX6964_BLINK_INPUT	"maxim,blink-input"

static const char *const max6964_blink_inputs[] = {
	[MAX6964_BLINK_EXTERNAL] = "external",
	[MAX6964_BLINK_GPIO] = "gpio",
};

static bool max6964_readable_reg(struct device *dev, unsigned int reg)
{
	const struct max6964 *priv = to_max6964(dev_get_drvdata(dev));
	unsigned int i;

	for (i = 0; i < MAX6964_NUM_BANKS; i++)
		if (reg - priv->variant->banks[i].address < priv->variant->banks[i].size)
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

static int max6964_led_range(struct max69xx_chip *chip, struct max69xx_led *led)
{
	int range = MAX6964_FULL_LEVEL;
	unsigned int i;

	for (i = 0; i < led->num_channels; i++) {
		u32 sources = led->channels[i].sources;

		if (!sources)
			continue;
		if (max6964_spans_registers(sources))
			return max69xx_refuse(chip, led->channels[i].fwnode, "led-sources",
					      "outputs %d and %d are in different phase registers",
					      ffs(sources) - 1, fls(sources) - 1);
		range = 1;
	}

	if (!fwnode_property_present(led->fwnode, MAX6964_BACKLIGHT))
		return range;

	if (led->mc.subled_info || fwnode_property_present(led->fwnode, "led-sources"))
		return max69xx_refuse(chip, led->fwnode, MAX6964_BACKLIGHT,
				      "drives all outputs, so it excludes colours and led-sources");
	to_max6964(chip)->backlight = led;

	return MAX6964_FULL_DUTY;
}

static int max6964_resync(struct max69xx_chip *chip)
{
	return max6964_read_regs(to_max6964(chip));
}

static int max6964_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	unsigned int config;
	int ret;

	ret = regmap_read(to_max6964(chip)->map, MAX6964_REG_CONFIG, &config);
	if (ret)
		return ret;

	*levels = config & MAX6964_CONFIG_PIN ? BIT(chip->num_outputs) : 0;

	return 0;
}

static const struct max69xx_ops max6964_ops = {
	.led_range = max6964_led_range,
	.resync = max6964_resync,
	.flush = max6964_flush,
	.read_inputs = max6964_read_inputs,
};

static int max6964_check_backlight(struct max6964 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	const char *other;

	if (!priv->backlight)
		return 0;

	if (!list_is_singular(&chip->leds))
		other = "other LEDs";
	else if (chip->dimmer)
		other = "a dimmer";
	else if (device_property_present(chip->dev, "gpio-controller"))
		other = "gpio-controller";
	else
		return 0;

	return max69xx_refuse(chip, priv->backlight->fwnode, MAX6964_BACKLIGHT,
			      "drives all outputs, so it excludes %s", other);
}

static void max6964_use_external_blink(struct max6964 *priv)
{
	struct max69xx_led *led;

	/* The pin can only switch an output fully on, which a lowered limit forbids. */
	max69xx_for_each_led(led, &priv->chip)
		if (led->limit == max6964_led_range(&priv->chip, led))
			max6964_offer_trigger(led);
}

static int max6964_parse_blink_input(struct max6964 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	struct max69xx_pin *pin = &chip->pins[chip->num_outputs];
	bool has_pwm = device_property_present(chip->dev, "pwms");
	int input;

	input = max69xx_read_choice(chip, dev_fwnode(chip->dev), MAX6964_BLINK_INPUT,
				    max6964_blink_inputs, ARRAY_SIZE(max6964_blink_inputs),
				    has_pwm ? MAX6964_BLINK_PWM : MAX6964_BLINK_TIED);
	if (input < 0)
		return input;
	if (has_pwm && input != MAX6964_BLINK_PWM)
		return max69xx_refuse(chip, NULL, MAX6964_BLINK_INPUT,
				      "excludes pwms, as there is only one BLINK pin");
	priv->blink_input = input;

	if (input == MAX6964_BLINK_EXTERNAL)
		max6964_use_external_blink(priv);

	if (input != MAX6964_BLINK_GPIO) {
		chip->num_gpios = chip->num_outputs;
		return 0;
	}

	if (!device_property_present(chip->dev, "gpio-controller"))
		return max69xx_refuse(chip, NULL, MAX6964_BLINK_INPUT,
				      "\"gpio\" needs gpio-controller");
	pin->state = MAX69XX_PIN_INPUT;
	pin->readable = true;
	pin->input_only = true;

	return 0;
}

static int max6964_get_pwm(struct max6964 *priv)
{
	struct device *dev = priv->chip.dev;

	if (priv->blink_input != MAX6964_BLINK_PWM)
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

static int max6964_ram_read(void *context, unsigned int offset, void *data, size_t size)
{
	struct max6964 *priv = context;

	spin_lock_irq(&priv->chip.lock);
	memcpy(data, priv->ram + offset, size);
	spin_unlock_irq(&priv->chip.lock);

	return 0;
}

static int max6964_ram_write(void *context, unsigned int offset, void *data, size_t size)
{
	struct max6964 *priv = context;

	spin_lock_irq(&priv->chip.lock);
	memcpy(priv->ram + offset, data, size);
	spin_unlock_irq(&priv->chip.lock);

	return max69xx_flush(&priv->chip);
}

static int max6964_register_ram(struct max6964 *priv)
{
	struct device *dev = priv->chip.dev;
	struct nvmem_config config = {
		.dev = dev,
		.name = dev_name(dev),
		.id = NVMEM_DEVID_NONE,
		.owner = THIS_MODULE,
		.size = priv->variant->banks[MAX6964_RAM].size,
		.word_size = 1,
		.stride = 1,
		.reg_read = max6964_ram_read,
		.reg_write = max6964_ram_write,
		.priv = priv,
	};
	struct nvmem_device *nvmem;

	if (!IS_ENABLED(CONFIG_NVMEM))
		return 0;

	nvmem = devm_nvmem_register(dev, &config);
	if (IS_ERR(nvmem))
		return dev_err_probe(dev, PTR_ERR(nvmem), "cannot register the user RAM\n");

	return 0;
}

static int max6964_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct max69xx_chip *chip;
	struct max6964 *priv;
	int ret;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->variant = i2c_get_match_data(client);
	if (!priv->variant)
		return -ENODEV;

	chip = &priv->chip;
	chip->ops = &max6964_ops;
	chip->num_outputs = priv->variant->num_outputs;
	/* BLINK, unless the description has another use for it. */
	chip->num_gpios = chip->num_outputs + 1;
	chip->parallel = true;

	ret = max69xx_init(chip, dev) ?:
	      max69xx_parse_leds(chip) ?:
	      max6964_check_backlight(priv) ?:
	      max69xx_parse_dimmer(chip, MAX6964_FULL_MASTER) ?:
	      max6964_parse_blink_input(priv) ?:
	      max6964_get_pwm(priv) ?:
	      max69xx_power_on(chip);
	if (ret)
		return ret;

	priv->map = devm_regmap_init_i2c(client, &max6964_regmap_config);
	if (IS_ERR(priv->map))
		return dev_err_probe(dev, PTR_ERR(priv->map), "cannot use this I2C adapter\n");

	ret = max6964_read_regs(priv);
	if (ret)
		return dev_err_probe(dev, ret, "no answer from the chip\n");
	max6964_take_over(priv);

	return max69xx_start(chip) ?: max6964_register_ram(priv);
}

static void max6964_shutdown(struct i2c_client *client)
{
	max69xx_stop(i2c_get_clientdata(client));
}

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
		.pm = pm_sleep_ptr(&max69xx_pm_ops),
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
