// SPDX-License-Identifier: GPL-2.0-only

#include <linux/slab.h>

#include "../../drivers/auxdisplay/max69xx/decode.c"
#include "../../drivers/auxdisplay/max69xx/digits.c"
#include "../../drivers/auxdisplay/max69xx/font.c"
#include "../../drivers/auxdisplay/max69xx/matrix.c"
#include "rig.h"

#define MOST_DIGITS	4
/* Each digit has sixteen outputs, so that they can be read as its cell. */
#define POINT		7
#define COLON		8

/* Each ASCII character is its own glyph, so the cells can be read back as text. */
static void plain_font(struct seg7_conversion_map *font)
{
	unsigned int c;

	for (c = 0; c < sizeof(font->table); c++)
		font->table[c] = c;
}

/* Return: how many of @chars, from @next on, the cell stands for; 0 if it is wrong. */
static size_t cell_stands_for(u16 cell, const struct max69xx_digit *digit, const u8 *chars,
			      size_t next, size_t length)
{
	u16 point = digit->point != MAX69XX_NO_OUTPUT ? BIT(POINT) : 0;
	u16 colon = digit->colon != MAX69XX_NO_OUTPUT ? BIT(COLON) : point;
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

static void check_one_round(struct kunit *test, const struct max69xx_digits *digits,
			    const u8 *chars, size_t length)
{
	size_t position = 0, steps = 0, next;
	struct seg7_conversion_map font;
	unsigned int i;
	bool scrolls;

	plain_font(&font);
	do {
		__le64 lit = 0;

		next = position;
		scrolls = max69xx_digits_draw(digits, &font, chars, length, &position, &lit);
		for (i = 0; i < digits->count; i++) {
			u16 cell = le64_to_cpu(lit) >> 16 * i;
			size_t taken = 0;

			if (next < length)
				taken = cell_stands_for(cell, &digits->digit[i], chars, next,
							length);
			KUNIT_ASSERT_TRUE(test, next < length ? taken : cell == ' ');
			next = scrolls ? (next + taken) % length : next + taken;
		}
		/* Text that stands still is there in full, and text that scrolls comes round. */
		KUNIT_ASSERT_TRUE(test, scrolls ? length > digits->count : next == length);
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
		struct max69xx_digit digit[MOST_DIGITS];
		struct max69xx_digits digits = {
			1 + rig_pick(rig, MOST_DIGITS), digit, { 0, 1, 2, 3, 4, 5, 6 }
		};
		size_t size = round % 2000 ? rig_pick(rig, 12) : PAGE_SIZE, length, hidden, i;
		/* Of the exact size, so that KASAN sees any step outside. */
		char *text = kmalloc(size, GFP_KERNEL);
		u8 *chars = kmalloc(size, GFP_KERNEL);

		KUNIT_ASSERT_TRUE(test, text && chars);
		for (i = 0; i < MOST_DIGITS; i++)
			digit[i] = (struct max69xx_digit){
				16 * i, rig_pick(rig, 2) ? 16 * i + POINT : MAX69XX_NO_OUTPUT,
				rig_pick(rig, 2) ? 16 * i + COLON : MAX69XX_NO_OUTPUT,
			};
		for (i = 0; i < size; i++)
			text[i] = rig_pick(rig, 3) ? likely[rig_pick(rig, sizeof(likely))] :
						     rig_pick(rig, 256);

		size = max69xx_trim(text, size);
		length = max69xx_decode(text, size, chars);
		KUNIT_ASSERT_LE(test, length, size);
		/* Each of these begins a character that may take no digit. */
		for (i = 0, hidden = 0; i < size; i++)
			hidden += !!memchr("\xc2\xcc\xcd\xd8\xe1\xe2\xef\xf3", text[i], 8);
		KUNIT_ASSERT_GE(test, 4 * (length + hidden), size);
		KUNIT_ASSERT_GE(test, length, count_ascii(text, size));
		check_one_round(test, &digits, chars, length);
		kfree(chars);
		kfree(text);
	}
}

static void a_character_takes_one_digit(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "a\r\n", "a" }, { "a\n\n", "a" }, { "a\r", "a" }, { "a\nb\r\r\n", "a\nb" },
		{ "\xc2\xb0", "\xb0" },
		{ "\xb0\xb0", "\xb0\xb0" }, { "\xe2\x82\xb0", " " }, { "\xe2\x82z", "  z" },
		{ "\xf4\x8f\xbf\xbf", " " }, { "\xc0\xaf", "  " }, { "\xc2", " " },
		{ "\xe0\x80\xad", " " }, { "\xe2\x84\x83", "\260C" }, { "\xef\xbb\xbf", "" },
		{ "\xc3\xa9\xc3\x97\xc3\xbf", "e y" }, { "\xe1\xbb\xb9\xc8\x99", "ys" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u8 chars[8] = { };

		max69xx_decode(cases[i][0], max69xx_trim(cases[i][0], strlen(cases[i][0])), chars);
		KUNIT_EXPECT_STREQ(test, cases[i][1], (char *)chars);
	}
}

static size_t width_of(u8 c)
{
	u8 columns[MAX69XX_FONT_PITCH];

	return max69xx_font_columns(&c, 1, columns);
}

static void the_font_keeps_a_clock_still(struct kunit *test)
{
	u8 columns[5 * MAX69XX_FONT_PITCH], c;

	for (c = '1'; c <= '9'; c++)
		KUNIT_EXPECT_EQ(test, width_of('0'), width_of(c));
	KUNIT_EXPECT_EQ(test, width_of(' '), width_of(':'));
	KUNIT_EXPECT_LT(test, width_of('i'), width_of('m'));
	KUNIT_EXPECT_LE(test, max69xx_font_columns("20:48", 5, columns), 32);
}

static void each_character_has_a_glyph_of_its_own(struct kunit *test)
{
	u64 *glyphs = kunit_kcalloc(test, 256, sizeof(*glyphs), GFP_KERNEL);
	unsigned int c, other;

	KUNIT_ASSERT_NOT_NULL(test, glyphs);
	for (c = 0; c < 256; c++) {
		bool has_ink = (c > ' ' && c <= '~') || c == 0xb0;

		KUNIT_ASSERT_LT(test, max69xx_font_columns(&(u8){ c }, 1, (u8 *)&glyphs[c]),
				MAX69XX_FONT_PITCH);
		KUNIT_ASSERT_EQ(test, has_ink, !!glyphs[c]);
		for (other = 0; has_ink && other < c; other++)
			KUNIT_ASSERT_NE(test, glyphs[other], glyphs[c]);
	}
}

/* The buffers have their exact sizes, so that KASAN sees any step outside. */
static void text_stays_inside_any_matrix(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int round;

	for (round = 0; round < 2000; round++) {
		struct max69xx_matrix matrix = { 1 + rig_pick(rig, 40), 7 + rig_pick(rig, 4) };
		size_t length = rig_pick(rig, 60), position = 0, steps = 0, pixels = 0, i;
		u8 *picture = kmalloc(max69xx_picture_size(&matrix), GFP_KERNEL);
		u8 *columns = kmalloc(length, GFP_KERNEL);

		KUNIT_ASSERT_TRUE(test, picture && columns);
		for (i = 0; i < length; i++)
			columns[i] = BIT(rig_pick(rig, 7));
		do {
			KUNIT_ASSERT_EQ(test, length > matrix.width,
					max69xx_matrix_draw(&matrix, columns, length, &position,
							    picture));
			pixels += memweight(picture, max69xx_picture_size(&matrix));
			KUNIT_ASSERT_LE(test, ++steps, 100);
		} while (position);

		/* In one round of a scroll, each column passes each place once. */
		KUNIT_ASSERT_EQ(test, length > matrix.width ? length * matrix.width : length,
				pixels);
		kfree(columns);
		kfree(picture);
	}
}

static struct kunit_case display_cases[] = {
	KUNIT_CASE(any_bytes_are_laid_out_in_full),
	KUNIT_CASE(a_character_takes_one_digit),
	KUNIT_CASE(the_font_keeps_a_clock_still),
	KUNIT_CASE(each_character_has_a_glyph_of_its_own),
	KUNIT_CASE(text_stays_inside_any_matrix),
	{ }
};

static struct kunit_suite display_suite = {
	.name = "max69xx-display", .test_cases = display_cases
};

kunit_test_suite(display_suite);
