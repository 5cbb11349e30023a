// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the bytes that a user wrote to characters, each of them a base and an accent.
 *
 * Pasted text is full of characters that only look like ASCII. Not showing them
 * would give wrong readings, such as 5 for minus 5.
 */

#include <linux/kernel.h>

#include "decode.h"

#define MAX69XX_ESCAPE		0x1b
#define MAX69XX_SHIFT_IN	0x0f
#define MAX69XX_FIRST_MARK	0x0300
#define MAX69XX_NEGATION	0x0338
#define MAX69XX_FULL_WIDTH	0xff00
#define MAX69XX_LAST_CODE	0x10ffff

/* In place of an accent: Unicode does not decompose this letter, which only resembles its base. */
#define MAX69XX_RESEMBLES	'/'

/* The accent of each combining mark, from MAX69XX_FIRST_MARK on. */
static const char max69xx_marks[] = "`'^~-+u.:+o=v+++++++++++++++++++++++++,,c";

/* The base and the accent of @count code points from @first on. A blank base means none. */
static const struct max69xx_row {
	u16 first;
	u8 count;
	const u16 *bases;
	const char *accents;
} max69xx_rows[] = {
	{ 0x00c0, 64, L"AAAAAA CEEEEIIIIDNOOOOO OUUUUY  aaaaaa ceeeeiiiidnooooo ouuuuy y",
		       "`'^~:o ,`'^:`'^:/~`'^~: /`'^:'  `'^~:o ,`'^:`'^:/~`'^~: /`'^:' :" },
	{ 0x0100, 64, L"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi  JjKkkLlLlLlL",
		       "--uucc''^^..vvvv//--uu..ccvv^^uu..,,^^//~~--uucc./  ^^,,/'',,vv/" },
	{ 0x0140, 64, L"lLlNnNnNn NnOoOoOo  RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
		       "///'',,vv //--uu==  '',,vv''^^,,vv,,vv//~~--uuoo==cc^^^^:''..vv/" },
	{ 0x0180, 64, L"bBBb   Cc DDd    FfG   IKkl  NnOOo  Pp     tTtTUu VYyZz         ",
		       "////   // ///    ///   ////  ///++  //     ////++ /////         " },
	{ 0x01c0, 64, L"             AaIiOoUuUuUuUuUu AaAaÆæGgGgKkOoOo  j   Gg  NnAaÆæØø",
		       "             vvvvvvvv++++++++ ++++--//vvvvcc++  v   ''  ``++''''" },
	{ 0x0200, 64, L"AaAaEeEeIiIiOoOoRrRrUuUuSsTt  HhNd  ZzAaEeOoOoOoOoYylntj  ACcLTs",
		       "++++++++++++++++++++++++,,,,  vv//  //..,,++++..++--////  //////" },
	{ 0x0386, 11, L"Α ΕΗΙ Ο ΥΩι",
		       "' ''' ' ''%" },
	{ 0x03aa, 7, L"ΙΥαεηιυ",
		      "::''''%" },
	{ 0x03ca, 5, L"ιυουω",
		      "::'''" },
	{ 0x0400, 26, L"ЕЕ Г   І    КИУ          И",
		       "`: '   :    '`u          u" },
	{ 0x0439, 1, L"и",
		      "u" },
	{ 0x0450, 15, L"ее г   і    киу",
		       "`: '   :    '`u" },
	{ 0x1e00, 64, L"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm",
		       "++..++++++..++++,,++++++++++++..--..++::,,++++++''++++++++++++''" },
	{ 0x1e40, 64, L"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv",
		       "..++..++++++++++++++''....++++++..++++++++..++++++++++++++++~~++" },
	{ 0x1e80, 64, L"WwWwWwWwWwXxXxYyZzZzZzhtwyaſ    AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe",
		       "``''::..++..::..^^+++++:oo/.    ++++++++++++++++++++++++++++~~++" },
	{ 0x1ec0, 64, L"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy    Yy",
		       "++++++++++++++++++++++++++++++++++++++++++++++++++``++++~~    //" },
	{ 0x2126, 6, L"Ω   KA",
		      "     o" },
};

/* Return: the length of @text without its trailing line ends. */
size_t max69xx_trim(const char *text, size_t length)
{
	while (length && (text[length - 1] == '\n' || text[length - 1] == '\r'))
		length--;

	return length;
}

/*
 * Return: the meaning of a byte that is not part of a UTF-8 sequence. Beyond ASCII, only the
 * two dashes and the degree sign are accepted, as Windows's code pages agree on them.
 */
static u32 max69xx_stray_byte(u8 byte)
{
	if (byte == 0x96 || byte == 0x97)
		return '-';

	return byte < 0x80 || byte == MAX69XX_DEGREE ? byte : MAX69XX_NOT_UTF8;
}

/* Return: the length of the code point at @text, with its value in @code. */
static size_t max69xx_next_code(const u8 *text, size_t left, u32 *code)
{
	static const u32 least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4, i;
	u32 bits = text[0] & 0x7f >> length;

	*code = max69xx_stray_byte(text[0]);
	if (text[0] < 0xc2 || text[0] > 0xf4 || length > left)
		return 1;

	for (i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 1;
		bits = bits << 6 | (text[i] & 0x3f);
	}
	/* UTF-8 has only the shortest form of a code point, and no surrogates. */
	if (bits >= least[length] && bits <= MAX69XX_LAST_CODE && (bits < 0xd800 || bits > 0xdfff))
		*code = bits;

	return length;
}

/* Return: the length of the terminal's control sequence at @text, or 0 if no whole one is there. */
static size_t max69xx_control_sequence(const u8 *text, size_t left)
{
	size_t i = 2;

	if (left < 3 || text[0] != MAX69XX_ESCAPE)
		return 0;
	/* "tput sgr0" also selects ASCII: with ESC ( B, or with a shift-in after the sequence. */
	if (text[1] == '(' && text[2] == 'B')
		return 3;
	if (text[1] != '[')
		return 0;

	while (i < left && text[i] >= ' ' && text[i] < '@')
		i++;
	if (i == left || text[i] < '@' || text[i] > '~')
		return 0;
	i++;

	return i + (i < left && text[i] == MAX69XX_SHIFT_IN);
}

static bool max69xx_is_mark(u32 code)
{
	switch (code) {
	case 0x0300 ... 0x036f:
	case 0x1ab0 ... 0x1aff:
	case 0x1dc0 ... 0x1dff:
	case 0x20d0 ... 0x20ff:
	case 0xfe20 ... 0xfe2f:
	/* The later parts of a decomposed Hangul syllable or kana */
	case 0x1160 ... 0x11ff:
	case 0x3099 ... 0x309a:
		return true;
	}

	return false;
}

static bool max69xx_is_invisible(u32 code)
{
	switch (code) {
	/* The soft hyphen, characters of no width, marks of direction, and the byte-order mark */
	case 0x00ad:
	case 0x061c:
	case 0x180e:
	case 0x200b ... 0x200f:
	case 0x202a ... 0x202e:
	case 0x2060 ... 0x206f:
	case 0xfeff:
	/* Variation selectors and tags */
	case 0xfe00 ... 0xfe0f:
	case 0xe0000 ... 0xe0fff:
		return true;
	}

	return false;
}

/* Return: the base that max69xx_rows[] gives for @code, with its accent in @accent, or 0. */
static u32 max69xx_look_up(u32 code, char *accent)
{
	const struct max69xx_row *row = max69xx_rows;

	for (; row < max69xx_rows + ARRAY_SIZE(max69xx_rows) && code >= row->first; row++) {
		u32 index = code - row->first;

		if (index < row->count && row->bases[index] != ' ') {
			*accent = row->accents[index];
			return row->bases[index];
		}
	}

	return 0;
}

/* Return: the ASCII letter that @code resembles, as with a stroke or a hook, or 0. */
char max69xx_latin_letter(u32 code)
{
	char accent;
	u32 base = max69xx_look_up(code, &accent);

	return base && accent == MAX69XX_RESEMBLES ? base : 0;
}

static void max69xx_decompose(u32 code, struct max69xx_character *c)
{
	c->written = code;
	c->base = max69xx_look_up(code, &c->accent);
	if (c->base && c->accent != MAX69XX_RESEMBLES)
		return;

	c->base = code - MAX69XX_FULL_WIDTH <= '~' - ' ' ? code - MAX69XX_FULL_WIDTH + ' ' : code;
	c->accent = MAX69XX_NO_ACCENT;
}

static void max69xx_add_mark(struct max69xx_character *c, u32 mark)
{
	u32 index = mark - MAX69XX_FIRST_MARK;
	char accent = index < sizeof(max69xx_marks) - 1 ? max69xx_marks[index] :
							  MAX69XX_OTHER_ACCENT;

	/* Without its stroke, a decomposed "not equal" would say the opposite. */
	if (mark == MAX69XX_NEGATION) {
		c->written = mark;
		c->base = mark;
	}

	if (c->accent == MAX69XX_NO_ACCENT)
		c->accent = accent;
	else
		c->accent = c->accent == ':' && accent == '\'' ? '%' : MAX69XX_OTHER_ACCENT;
}

/**
 * max69xx_next_character() - read a character with its combining marks
 * @text: UTF-8, or anything else; moves on past the character
 * @end: the end of the text
 * @c: gets the character
 *
 * This passes over all that takes no room, such as a terminal's colour codes.
 *
 * Return: whether there was a character.
 */
bool max69xx_next_character(const char **text, const char *end, struct max69xx_character *c)
{
	bool found = false;
	size_t length;
	u32 code;

	for (; *text < end; *text += length) {
		length = max69xx_control_sequence((const u8 *)*text, end - *text);
		if (length)
			continue;

		length = max69xx_next_code((const u8 *)*text, end - *text, &code);
		if (max69xx_is_mark(code)) {
			if (found)
				max69xx_add_mark(c, code);
		} else if (!max69xx_is_invisible(code)) {
			if (found)
				break;
			max69xx_decompose(code, c);
			found = true;
		}
	}

	return found;
}
