// SPDX-License-Identifier: GPL-2.0-only

#include <linux/slab.h>

#include "../../drivers/auxdisplay/max6959/encode.c"
#include "../../drivers/auxdisplay/max6959/segtext-decode.c"
#include "../../drivers/auxdisplay/max6959/segtext-layout.c"
#include "../../drivers/auxdisplay/max6959/write.c"
#include "rig.h"

static u64 lit_outputs(const struct rig *rig)
{
	unsigned int output;
	u64 lit = 0;

	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
		lit |= (u64)!!rig_light(rig, output) << output;

	return lit;
}

static void from_junk_no_segment_lights_that_neither_state_has(struct kunit *test)
{
	struct max6959 *priv = kunit_kzalloc(test, sizeof(*priv), GFP_KERNEL);
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int junk, output;

	KUNIT_ASSERT_NOT_NULL(test, priv);
	priv->bus.map = rig->map;
	for (junk = 1; junk <= 1000; junk++) {
		struct max6959_regs wanted = { { 0, rig_pick(rig, 63), 3, 1 }, .port = 0x80 };
		u64 lit = (u64)rig_pick(rig, 16) << 32 | prandom_u32_state(&rig->random), found;

		sim_command(rig->chip, "junk %u; poke 7 0", junk);
		KUNIT_ASSERT_EQ(test, 0, max6959_resync(&priv->chip));
		found = lit_outputs(rig);
		KUNIT_ASSERT_EQ(test, found, max6959_decode(&priv->held));

		max6959_set_outputs(&wanted, lit);
		rig_clear(rig);
		KUNIT_ASSERT_EQ(test, 0, max6959_write_regs(priv, &wanted));
		KUNIT_ASSERT_EQ(test, lit, lit_outputs(rig));
		for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
			if (!(found & BIT_ULL(output)))
				KUNIT_ASSERT_EQ(test, rig_light(rig, output), rig->peak[output]);
	}
	KUNIT_ASSERT_EQ(test, 0, rig->chip->objections);
}

/* Each ASCII character is its own glyph, so the cells can be read back as text. */
static void plain_font(struct seg7_conversion_map *font)
{
	unsigned int c;

	for (c = 0; c < sizeof(font->table); c++)
		font->table[c] = c;
}

/* Return: how many of @chars, from @next on, the cell stands for; 0 if it is wrong. */
static size_t cell_stands_for(u16 cell, const struct segtext_layout *layout, unsigned int digit,
			      const u8 *chars, size_t next, size_t length)
{
	u16 point = layout->points & BIT(digit) ? SEGTEXT_POINT : 0;
	u16 colon = layout->colons & BIT(digit) ? SEGTEXT_COLON : point;
	u16 expected = ' ';
	size_t i;

	for (i = next; i < length; i++) {
		u16 mark = chars[i] == ':' ? colon : chars[i] == '.' || chars[i] == ',' ? point : 0;

		if (!mark && i == next)
			expected = chars[i] == 0xb0 ? 0x63 : chars[i];
		else if (mark & ~expected)
			expected |= mark;
		else
			break;
	}

	return cell == expected ? i - next : 0;
}

static void check_one_round(struct kunit *test, const struct segtext_layout *layout,
			    const u8 *chars, size_t length)
{
	size_t position = 0, steps = 0, next;
	struct seg7_conversion_map font;
	u16 cells[SEGTEXT_MAX_DIGITS];
	unsigned int i;
	bool scrolls;

	plain_font(&font);
	do {
		next = position;
		scrolls = segtext_render(layout, &font, chars, length, &position, cells);
		for (i = 0; i < layout->num_digits; i++) {
			size_t taken = 0;

			if (next < length)
				taken = cell_stands_for(cells[i], layout, i, chars, next, length);
			KUNIT_ASSERT_TRUE(test, next < length ? taken : cells[i] == ' ');
			next = scrolls ? (next + taken) % length : next + taken;
		}
		/* Text that stands still is there in full, and text that scrolls comes round. */
		KUNIT_ASSERT_TRUE(test, scrolls ? length > layout->num_digits : next == length);
		KUNIT_ASSERT_LE(test, ++steps, length + 1);
	} while (position);
}

/* No ASCII character is ever swallowed by the bytes around it. */
static size_t count_ascii(const char *text, size_t size)
{
	size_t count = 0;

	while (size--)
		count += !(text[size] & 0x80);

	return count;
}

static void any_bytes_are_laid_out_in_full(struct kunit *test)
{
	static const char likely[] = "..,::18 \r\n\xc2\xb0\xb0\xe2\xf0\x80\x84\x83";
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int round;

	for (round = 0; round < 10000; round++) {
		struct segtext_layout layout = {
			1 + rig_pick(rig, 4), rig_pick(rig, 16), rig_pick(rig, 16)
		};
		size_t size = round % 2000 ? rig_pick(rig, 12) : PAGE_SIZE, length, hidden, i;
		/* Of the exact size, so that KASAN sees any step outside. */
		char *text = kmalloc(size, GFP_KERNEL);
		u8 *chars = kmalloc(size, GFP_KERNEL);

		KUNIT_ASSERT_TRUE(test, text && chars);
		for (i = 0; i < size; i++)
			text[i] = rig_pick(rig, 3) ? likely[rig_pick(rig, sizeof(likely))] :
						     rig_pick(rig, 256);

		length = segtext_decode(text, segtext_trim(text, size), chars);
		KUNIT_ASSERT_LE(test, length, size);
		/* Each of these begins a character that may take no digit. */
		for (i = 0, hidden = 0; i < size; i++)
			hidden += !!memchr("\xc2\xcc\xcd\xd8\xe1\xe2\xef\xf3", text[i], 8);
		KUNIT_ASSERT_GE(test, 4 * (length + hidden) + 2, size);
		KUNIT_ASSERT_GE(test, length + 2, count_ascii(text, size));
		check_one_round(test, &layout, chars, length);
		kfree(chars);
		kfree(text);
	}
}

static void a_character_takes_one_digit(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "a\r\n", "a" }, { "a\n\n", "a\n" }, { "a\r", "a\r" }, { "\xc2\xb0", "\xb0" },
		{ "\xb0\xb0", "\xb0\xb0" }, { "\xe2\x82\xb0", " " }, { "\xe2\x82z", "  z" },
		{ "\xf4\x8f\xbf\xbf", " " }, { "\xc0\xaf", "  " }, { "\xc2", " " },
		{ "\xe0\x80\xad", " " }, { "\xe2\x84\x83", "\260C" }, { "\xef\xbb\xbf", "" },
		{ "\xc3\xa9\xc3\x97\xc3\xbf", "e y" }, { "\xe1\xbb\xb9\xc8\x99", "ys" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u8 chars[8] = { };

		segtext_decode(cases[i][0], segtext_trim(cases[i][0], strlen(cases[i][0])), chars);
		KUNIT_EXPECT_STREQ(test, cases[i][1], (char *)chars);
	}
}

static struct kunit_case max6959_cases[] = {
	KUNIT_CASE(from_junk_no_segment_lights_that_neither_state_has),
	KUNIT_CASE(any_bytes_are_laid_out_in_full),
	KUNIT_CASE(a_character_takes_one_digit),
	{ }
};

static struct kunit_suite max6959_suite = { .name = "max6959", .test_cases = max6959_cases };
kunit_test_suite(max6959_suite);
