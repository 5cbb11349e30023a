/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX6964_H
#define __MAX6964_H

#include <linux/bitops.h>
#include <linux/max69xx/bank.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>

struct pwm_device;

#define MAX6964_REG_PHASE0	0x02
#define MAX6964_REG_RAM		0x06
#define MAX6964_REG_PHASE1	0x0a
#define MAX6965_REG_PHASE0	0x01
#define MAX6965_REG_RAM		0x03
#define MAX6965_REG_PHASE1	0x09
#define MAX6964_REG_MASTER	0x0e
#define MAX6964_REG_CONFIG	0x0f
#define MAX6964_REG_INTENSITY	0x10

#define MAX6964_MASTER_MASK		GENMASK(7, 4)
#define MAX6964_MASTER_LAST_MASK	GENMASK(3, 0)

#define MAX6964_CONFIG_PIN		BIT(6)
#define MAX6964_CONFIG_LAST(phase)	BIT(4 + (phase))
#define MAX6964_CONFIG_GLOBAL		BIT(2)
#define MAX6964_CONFIG_FLIP		BIT(1)
#define MAX6964_CONFIG_BLINK		BIT(0)
#define MAX6964_CONFIG_WRITABLE		(GENMASK(5, 4) | GENMASK(2, 0))

#define MAX6964_MAX_OUTPUTS	17
#define MAX6964_FULL_LEVEL	16
#define MAX6964_FULL_MASTER	15
#define MAX6964_FULL_DUTY	(MAX6964_FULL_LEVEL * MAX6964_FULL_MASTER)
/* The intensity nibble that turns an output's PWM off. */
#define MAX6964_STATIC		15

/* The banks before MAX6964_RAM are those that the outputs depend on. */
enum max6964_bank {
	MAX6964_PHASE0,
	MAX6964_PHASE1,
	MAX6964_INTENSITY,
	MAX6964_MASTER,
	MAX6964_CONFIG,
	MAX6964_RAM,
	MAX6964_NUM_BANKS
};

struct max6964_variant {
	unsigned int num_outputs;
	struct max69xx_bank banks[MAX6964_NUM_BANKS];
};

/**
 * enum max6964_setting - this chip's part of the wanted state
 * @MAX6964_SET_RAM: the user RAM, with its first byte lowest
 * @MAX6964_SET_FOLLOWERS: outputs on the blink-pin trigger
 * @MAX6964_SET_INVERTED: the outputs on that trigger that are lit while BLINK is high
 */
enum max6964_setting { MAX6964_SET_RAM, MAX6964_SET_FOLLOWERS, MAX6964_SET_INVERTED };

/* What BLINK is wired to. The first two are values of maxim,blink-input. */
enum max6964_blink_input {
	MAX6964_BLINK_EXTERNAL,
	MAX6964_BLINK_GPIO,
	MAX6964_BLINK_PWM,
	MAX6964_BLINK_TIED,
};

/**
 * struct max6964_wiring - what the description says
 * @variant: which of the two chips it is
 * @blink_input: what BLINK is wired to
 * @leds: the outputs that LEDs own
 * @paralleled: the outputs of LEDs that have outputs in parallel. Their intensity nibbles
 *	are in different registers, so only the phase bits can switch them together.
 * @backlight: the channel of the LED with maxim,global-intensity, if any. It is the only
 *	LED, and drives all outputs.
 */
struct max6964_wiring {
	const struct max6964_variant *variant;
	enum max6964_blink_input blink_input;
	u32 leds;
	u32 paralleled;
	const struct max69xx_channel *backlight;
};

/**
 * struct max6964_regs - the chip's registers
 * @bank: the registers that can be written
 * @blink_level: the level of BLINK when they were read
 */
struct max6964_regs {
	u8 bank[MAX6964_NUM_BANKS][8];
	bool blink_level;
};

/**
 * struct max6964_drive - how the registers drive each output
 * @bits: the phase bits in force while BLINK is low, and while it is high
 * @nibble: the intensity in force, which is MAX6964_STATIC without PWM
 * @master: the master intensity
 */
struct max6964_drive {
	u32 bits[2];
	u8 nibble[MAX6964_MAX_OUTPUTS];
	u8 master;
};

/**
 * struct max6964_found - the state that a boot loader left, and the outputs that still have it
 * @drive: the outputs at probe
 * @dimmer: the dimmer level at which the LEDs in @kept have the brightness that was found
 * @kept: outputs of LEDs with default-state = "keep" that are still as the probe found them
 * @direct: dimmed outputs that were found with phase bit 0, and still have it
 */
struct max6964_found {
	struct max6964_drive drive;
	unsigned int dimmer;
	u32 kept;
	u32 direct;
};

struct max6964_rate {
	unsigned int on_ms;
	unsigned int off_ms;
};

/**
 * struct max6964_unison - the outputs that blink together through the chip's blink phases
 * @rate: their on and off times
 * @outputs: a bit for each of the outputs
 * @on_pwm: the host PWM makes their edges
 * @dark: they are in their dark half
 * @just_lit: their lit half has only just begun
 */
struct max6964_unison {
	struct max6964_rate rate;
	u32 outputs;
	bool on_pwm;
	bool dark;
	bool just_lit;
};

/**
 * struct max6964_plan - what each output has to do
 * @level: each output's level, in sixteenths
 * @dimmer: the dimmer's level
 * @undimmed: outputs that are fully on at any level but 0
 * @as_found: outputs that stay as they were found, whatever their level
 * @dark: for blink phase 0 and for phase 1, the outputs that are off in that phase. In the
 *	other phase they are fully on.
 * @flip: show phase 1 while BLINK is low
 * @backlight: all outputs share the duty in @level[0], in 240ths
 * @ram: the user RAM
 */
struct max6964_plan {
	u8 level[MAX6964_MAX_OUTPUTS];
	u8 dimmer;
	u32 undimmed;
	u32 as_found;
	u32 dark[2];
	bool flip;
	bool backlight;
	u16 ram;
};

/**
 * struct max6964 - a MAX6964 or MAX6965
 * @chip: the core's part
 * @bus: its registers
 * @pwm: the host PWM on BLINK
 * @wiring: its description
 * @held: what the chip holds; this and the rest are under the bus lock
 * @found: what a boot loader left
 * @pwm_rate: what the PWM runs at; zero while it is off
 * @refused_rate: the last rate that the PWM could not do
 */
struct max6964 {
	struct max69xx_chip chip;
	struct max69xx_bus bus;
	struct pwm_device *pwm;
	struct max6964_wiring wiring;

	struct max6964_regs held;
	struct max6964_found found;
	struct max6964_rate pwm_rate;
	struct max6964_rate refused_rate;
};

static inline struct max6964 *to_max6964(struct max69xx_chip *chip)
{
	return container_of(chip, struct max6964, chip);
}

static inline u32 max6964_all_outputs(const struct max6964_variant *variant)
{
	return GENMASK(variant->num_outputs - 1, 0);
}

/*
 * Return: the output whose wanted state @output shows. With a backlight, all outputs show
 * the state of the backlight's output.
 */
static inline unsigned int max6964_source(const struct max6964_wiring *wiring, unsigned int output)
{
	return wiring->backlight ? wiring->backlight->output : output;
}

static inline unsigned int max6964_full_level(const struct max6964_wiring *wiring)
{
	return wiring->backlight ? MAX6964_FULL_DUTY : MAX6964_FULL_LEVEL;
}

/* Return: whether BLINK can be at @level. A pin that is tied has only one level. */
static inline bool max6964_blink_can_be(const struct max6964 *priv, bool level)
{
	return priv->wiring.blink_input != MAX6964_BLINK_TIED || level == priv->held.blink_level;
}

/* Whether the phase bits of @outputs are in more than one register. */
static inline bool max6964_spans_registers(u32 outputs)
{
	return outputs && __ffs(outputs) / 8 != __fls(outputs) / 8;
}

/* parse.c */
extern const char *const max6964_properties[], *const max6964_led_properties[];
int max6964_led_range(struct max69xx_chip *chip, const struct max69xx_led *led);
int max6964_parse(struct max6964 *priv);

/* takeover.c */
void max6964_take_over(struct max6964 *priv, struct max69xx_found *start);

/* encode.c */
void max6964_plan(const struct max6964_wiring *wiring, const struct max69xx_wanted *wanted,
		  const struct max6964_unison *unison, u32 kept, bool blink_level,
		  struct max6964_plan *plan);
void max6964_encode(const struct max6964_variant *variant, const struct max6964_plan *plan,
		    const struct max6964_found *found, const struct max6964_regs *held,
		    struct max6964_regs *regs);
void max6964_decode(const struct max6964_variant *variant, const struct max6964_regs *regs,
		    struct max6964_drive *drive);
unsigned int max6964_duty(const struct max6964_drive *drive, unsigned int output,
			  bool blink_level);

/* write.c */
extern const struct max6964_variant max6964_variant, max6965_variant;
int max6964_resync(struct max69xx_chip *chip);
int max6964_flush(struct max69xx_chip *chip);
int max6964_check_reset(struct max69xx_chip *chip);
int max6964_read_inputs(struct max69xx_chip *chip, unsigned long *levels);

/* reset.c */
bool max6964_needs_reset_check(const struct max6964 *priv, const struct max6964_regs *target,
			       const u8 *order, unsigned int num_banks);

/* blink.c */
void max6964_find_unison(const struct max6964 *priv, const struct max69xx_wanted *wanted,
			 struct max6964_unison *unison);
void max6964_report_offload(struct max6964 *priv, const struct max6964_unison *unison);
void max6964_stop_pwm(struct max69xx_chip *chip);
bool max6964_update_pwm(struct max6964 *priv, const struct max6964_unison *unison);

/* ram.c */
int max6964_register_ram(struct max6964 *priv);

/* trigger.c */
#ifdef CONFIG_LEDS_TRIGGERS
void max6964_offer_trigger(struct max69xx_led *led);
int max6964_register_trigger(void);
void max6964_unregister_trigger(void);
#else
static inline void max6964_offer_trigger(struct max69xx_led *led) { }
static inline int max6964_register_trigger(void) { return 0; }
static inline void max6964_unregister_trigger(void) { }
#endif

#endif /* __MAX6964_H */
