// SPDX-License-Identifier: GPL-2.0-only

#include <linux/slab.h>

#include "../../drivers/auxdisplay/max69xx/decode.c"
#include "../../drivers/auxdisplay/max69xx/digits.c"
#include "../../drivers/auxdisplay/max69xx/font.c"
#include "../../drivers/auxdisplay/max69xx/glyphs.c"
#include "../../drivers/auxdisplay/max69xx/likeness.c"
#include "../../drivers/auxdisplay/max69xx/matrix.c"
#include "../../drivers/auxdisplay/max69xx/wiring.c"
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
			      size_t next, size_t length, bool drop_colons)
{
	u16 point = digit->point != MAX69XX_NO_OUTPUT ? BIT(POINT) : 0;
	u16 colon = digit->colon != MAX69XX_NO_OUTPUT ? BIT(COLON) : point;
	u16 expected = ' ';
	size_t first = next, i;

	for (i = next; i < length; i++) {
		u16 mark = chars[i] == ':' ? colon : chars[i] == '.' || chars[i] == ',' ? point : 0;

		if (!mark && drop_colons && chars[i] == ':')
			first += i == first;
		else if (!mark && i == first)
			expected = chars[i] == 0xb0 ? 0x63 : chars[i];
		else if (mark & ~expected)
			expected |= mark;
		else
			break;
	}

	return cell == expected ? i - next : 0;
}

static bool reads_in_full(u64 cells, const struct max69xx_digits *digits, const u8 *chars,
			  size_t length, bool drop_colons)
{
	size_t next = 0, taken, i;

	for (i = 0; i < digits->count; i++, cells >>= 16, next += taken) {
		taken = cell_stands_for(cells, &digits->digit[i], chars, next, length, drop_colons);
		if (!taken && (next < length || (u16)cells != ' '))
			return false;
	}

	return next == length;
}

static void check_one_round(struct kunit *test, const struct max69xx_digits *digits,
			    const u8 *chars, size_t length)
{
	struct max69xx_layout layout = { .repeats = true };
	size_t steps = 0, next;
	struct seg7_conversion_map font;
	unsigned int i;
	bool scrolls;

	plain_font(&font);
	do {
		__le64 lit = 0;
		u64 cells;

		next = layout.position;
		scrolls = max69xx_digits_draw(digits, &font, chars, length, &layout, &lit);
		cells = le64_to_cpu(lit);
		/* Text that stands still is there in full, but for colons that have no LED. */
		if (!scrolls && reads_in_full(cells, digits, chars, length, false))
			return;
		KUNIT_ASSERT_GT(test, length, digits->count);
		if (!scrolls) {
			KUNIT_ASSERT_TRUE(test, reads_in_full(cells, digits, chars, length, true));
			return;
		}

		for (i = 0; i < digits->count; i++) {
			size_t taken = cell_stands_for(cells >> 16 * i, &digits->digit[i], chars,
						       next, length, false);

			KUNIT_ASSERT_TRUE(test, taken);
			next = (next + taken) % length;
		}
		/* Text that scrolls comes round. */
		KUNIT_ASSERT_LE(test, ++steps, length + 1);
	} while (layout.position);
}

/* No ASCII character is ever swallowed by the bytes around it. */
static size_t count_ascii(const char *text, size_t size)
{
	size_t count = 0;

	while (size--)
		count += !(text[size] & 0x80);

	return count;
}

/* The columns have their exact size, so that KASAN sees any step outside. */
static void check_columns(struct kunit *test, const char *text, size_t size, unsigned int style)
{
	u32 missing;
	size_t count = max69xx_font_columns(text, size, style, NULL, &missing), i;
	u8 *columns = kmalloc(count, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, columns);
	KUNIT_ASSERT_EQ(test, count, max69xx_font_columns(text, size, style, columns, &missing));
	for (i = 0; i < count && !(style & MAX69XX_FONT_DESCENDERS); i++)
		KUNIT_ASSERT_LT(test, columns[i], BIT(MAX69XX_FONT_HEIGHT));
	kfree(columns);
}

static void any_bytes_are_laid_out_in_full(struct kunit *test)
{
	static const char likely[] = "..,::18 \r\n\xc2\xb0\xb0\xe2\xf0\x80\x84\x83\xcc\033[";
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
		u32 missing;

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
		check_columns(test, text, size, rig_pick(rig, 4));
		length = max69xx_digits_chars(text, size, chars, &missing);
		KUNIT_ASSERT_LE(test, length, size);
		KUNIT_ASSERT_EQ(test, length, max69xx_digits_chars(text, size, NULL, &missing));
		/* Each of these begins a character that may take no digit. */
		for (i = 0, hidden = 0; i < size; i++)
			hidden += !!memchr("\xc2\xcc\xcd\xd8\xe1\xe2\xe3\xef\xf3", text[i], 9);
		/* An escape may begin a colour code, which takes no digit either. */
		if (!memchr(text, '\033', size)) {
			KUNIT_ASSERT_GE(test, 4 * (length + hidden), size);
			KUNIT_ASSERT_GE(test, length, count_ascii(text, size));
		}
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
		{ "\xc3\xa9\xc3\x97\xc3\xbf", "exy" }, { "\xe1\xbb\xb9\xc8\x99", "ys" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		size_t length = max69xx_trim(cases[i][0], strlen(cases[i][0]));
		u8 chars[8] = { };
		u32 missing;

		max69xx_digits_chars(cases[i][0], length, chars, &missing);
		KUNIT_EXPECT_STREQ(test, cases[i][1], (char *)chars);
	}
}

static size_t width_of(char c, unsigned int style)
{
	u32 missing;

	return max69xx_font_columns(&c, 1, style, NULL, &missing);
}

static void the_font_keeps_a_clock_still(struct kunit *test)
{
	unsigned int style;
	char c;

	for (style = 0; style <= (MAX69XX_FONT_DESCENDERS | MAX69XX_FONT_NARROW); style++) {
		for (c = '0'; c <= '9'; c++)
			KUNIT_EXPECT_EQ(test, style & MAX69XX_FONT_NARROW ? 3 : 5,
					width_of(c, style));
		KUNIT_EXPECT_EQ(test, width_of(' ', style), width_of(':', style));
		KUNIT_EXPECT_LT(test, width_of('i', style), width_of('m', style));
	}
}

/* A glyph that is out of order or out of place would not be found, or would lose pixels. */
static void the_sheets_are_in_order(struct kunit *test)
{
	static const struct max69xx_sheet *const lists[] = {
		max69xx_glyphs, max69xx_wide_glyphs, max69xx_descenders, max69xx_narrow_digits,
		max69xx_low_letters, max69xx_accented_letters, max69xx_accents,
		max69xx_even_accents,
	};
	const struct max69xx_sheet *sheet;
	struct max69xx_glyph glyph;
	unsigned int list, i;

	for (list = 0; list < ARRAY_SIZE(lists); list++) {
		for (sheet = lists[list]; sheet->codes; sheet++) {
			u64 columns = 0;

			for (i = 0; sheet->codes[i]; i++) {
				bool found = max69xx_find_accented(lists[list], sheet->codes[i],
								   sheet->accent, &glyph);

				KUNIT_ASSERT_TRUE(test, found);
				KUNIT_ASSERT_LT(test, glyph.width, sheet->pitch);
				columns |= GENMASK_ULL(glyph.width - 1, 0) << i * sheet->pitch;
			}
			KUNIT_ASSERT_EQ(test, columns, sheet->columns);
			for (i = 0; i < ARRAY_SIZE(sheet->rows); i++)
				KUNIT_ASSERT_EQ(test, 0, sheet->rows[i] & ~columns);
		}
	}
}

/* Return: how many pixels of @area are lit. */
static size_t lit_in(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
		     const u8 *canvas)
{
	u8 picture[5 * 10];

	max69xx_area_copy(matrix, area, canvas, picture);

	return memweight(picture, max69xx_picture_size(area->width, area->height));
}

/* The buffers have their exact sizes, so that KASAN sees any step outside. */
static void text_stays_inside_any_matrix(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int round;

	for (round = 0; round < 2000; round++) {
		struct max69xx_area area = {
			rig_pick(rig, 20), rig_pick(rig, 3), 1 + rig_pick(rig, 40),
			7 + rig_pick(rig, 4),
		};
		struct max69xx_matrix matrix = {
			area.x + area.width + rig_pick(rig, 2), area.y + area.height,
		};
		struct max69xx_layout layout = { rig_pick(rig, 3), rig_pick(rig, 2) };
		int length = rig_pick(rig, 60), steps = 0, pixels = 0, end = 0, i;
		u8 *canvas = kmalloc(max69xx_picture_size(matrix.width, matrix.height), GFP_KERNEL);
		u8 *columns = kmalloc(length, GFP_KERNEL);
		bool scrolls = length > area.width;

		KUNIT_ASSERT_TRUE(test, canvas && columns);
		for (i = 0; i < length; i++)
			columns[i] = BIT(rig_pick(rig, area.height > 7 ? 8 : 7));
		if (scrolls && !layout.repeats) {
			layout.position = 1 - area.width;
			end = length;
		}
		do {
			KUNIT_ASSERT_EQ(test, scrolls,
					max69xx_matrix_draw(&matrix, &area, columns, length,
							    &layout, canvas));
			pixels += lit_in(&matrix, &area, canvas);
			KUNIT_ASSERT_LE(test, ++steps, 100);
		} while (layout.position != end);

		/* In one pass of a scroll, each column passes each place once. */
		KUNIT_ASSERT_EQ(test, scrolls ? length * area.width : length, pixels);
		kfree(columns);
		kfree(canvas);
	}
}

/* Each tile is wired by rows or columns, to random bytes, and some have two LEDs crossed. */
static void tiles_show_what_single_pixels_would(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int round, byte, bit;

	for (round = 0; round < 2000; round++) {
		bool by_columns = rig_pick(rig, 2), crossed = !rig_pick(rig, 4);
		struct max69xx_tile tile;
		u16 pixel[64];
		struct max69xx_matrix matrix = { 8, 8, pixel, &tile };
		u8 picture[32];
		__le64 lit;

		for (byte = 0; byte < sizeof(picture); byte++)
			picture[byte] = rig_pick(rig, 256);
		for (byte = 0; byte < 8; byte++) {
			unsigned int first = 8 * rig_pick(rig, 32) + 7 * rig_pick(rig, 2);

			for (bit = 0; bit < 8; bit++)
				pixel[by_columns ? 8 * bit + byte : 8 * byte + bit] = first ^ bit;
		}
		byte = rig_pick(rig, 64);
		bit = rig_pick(rig, 64);
		if (crossed)
			swap(pixel[byte], pixel[bit]);

		max69xx_find_tile_wirings(&matrix);
		KUNIT_ASSERT_TRUE(test, crossed || tile.wiring != MAX69XX_WIRED_IRREGULARLY);
		max69xx_matrix_encode(&matrix, picture, &lit);
		for (bit = 0; bit < 64; bit++)
			KUNIT_ASSERT_EQ(test, !!(picture[pixel[bit] / 8] & BIT(pixel[bit] % 8)),
					!!(le64_to_cpu(lit) & BIT_ULL(bit)));
	}
}

static struct kunit_case display_cases[] = {
	KUNIT_CASE(any_bytes_are_laid_out_in_full),
	KUNIT_CASE(a_character_takes_one_digit),
	KUNIT_CASE(the_font_keeps_a_clock_still),
	KUNIT_CASE(the_sheets_are_in_order),
	KUNIT_CASE(text_stays_inside_any_matrix),
	KUNIT_CASE(tiles_show_what_single_pixels_would),
	{ }
};

static struct kunit_suite display_suite = {
	.name = "max69xx-display", .test_cases = display_cases
};

kunit_test_suite(display_suite);
