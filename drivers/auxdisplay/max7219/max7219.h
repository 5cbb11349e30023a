/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX7219_H
#define __MAX7219_H

#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/display.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>

struct spi_device;
struct spi_transfer;

#define MAX7219_REG_NO_OP	0x00
#define MAX7219_REG_DIGIT0	0x01
#define MAX7219_REG_DECODE	0x09
#define MAX7219_REG_INTENSITY	0x0a
#define MAX7219_REG_SCAN_LIMIT	0x0b
#define MAX7219_REG_RUN		0x0c
#define MAX7219_REG_TEST	0x0f
#define MAX7219_NUM_REGS	0x10

#define MAX7219_NUM_DIGITS	8
#define MAX7219_MAX_CHIPS	64
/* A word on the wire is a register address and its value. */
#define MAX7219_WORD_BYTES	2

/**
 * struct max7219_regs - the registers of a chain
 * @control: the registers that have the same value in all chips, indexed by address
 * @digits: the digit registers of each chip, with DIG0 in the lowest byte
 */
struct max7219_regs {
	u8 control[MAX7219_NUM_REGS];
	u64 digits[MAX7219_MAX_CHIPS];
};

/**
 * struct max7219 - a chain of MAX7219 or MAX7221
 * @chip: the core's part
 * @spi: its device
 * @num_chips: its length
 * @words: the words that the next rising edge of LOAD executes, farthest chip first. This
 *	and the members below are under the bus lock.
 * @transfers: room for the message that sends them
 * @wanted: what the chips should hold
 * @held: what they were last sent
 * @held_valid: the chips still hold @held, as far as the driver knows
 */
struct max7219 {
	struct max69xx_chip chip;
	struct spi_device *spi;
	u32 num_chips;

	u8 *words;
	struct spi_transfer *transfers;
	struct max7219_regs wanted;
	struct max7219_regs held;
	bool held_valid;
};

static inline struct max7219 *to_max7219(struct max69xx_chip *chip)
{
	return container_of(chip, struct max7219, chip);
}

/* parse.c */
extern const char *const max7219_properties[];
int max7219_parse_length(struct max7219 *priv);
int max7219_parse(struct max7219 *priv, unsigned int full_dimmer, struct max69xx_found *start);

/* encode.c */
void max7219_encode(const struct max69xx_wanted *wanted, unsigned int num_chips,
		    struct max7219_regs *regs);
bool max7219_next_words(const u64 *wanted, u64 *held, unsigned int num_chips, u8 *words);

/* write.c */
int max7219_resync(struct max69xx_chip *chip);
int max7219_flush(struct max69xx_chip *chip);

#endif /* __MAX7219_H */
