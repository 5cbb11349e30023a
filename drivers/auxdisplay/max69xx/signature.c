// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognizing an image file by its first bytes. The file "picture" takes raw pixels, so
 * such a file would show as noise. Each signature has six bytes or more, so that a real
 * picture does not match by chance.
 */

#include <linux/ctype.h>
#include <linux/string.h>

#include "internal.h"

/*
 * A JPEG file begins with the marker SOI and a segment, which has a marker and a length of
 * two bytes. That segment has a name such as "JFIF", or else holds one or two tables of 65 bytes.
 */
static bool max69xx_is_jpeg(const char *bytes, size_t count)
{
	if (count < 10 || !strstarts(bytes, "\xff\xd8\xff"))
		return false;

	if (!memcmp(bytes + 3, "\xdb\x00\x43", 3) || !memcmp(bytes + 3, "\xdb\x00\x84", 3))
		return true;

	for (count = 6; count < 9; count++)
		if (!isascii(bytes[count]) || !isalpha(bytes[count]))
			return false;

	return (u8)bytes[3] >= 0xe0;
}

/* PBM, PGM and PPM begin with P1 to P6, a width and a height. Comments may come between. */
static bool max69xx_is_netpbm(const char *next)
{
	unsigned int number;

	if (next[0] != 'P' || next[1] < '1' || next[1] > '6')
		return false;

	for (next += 2, number = 0; number < 2; number++) {
		if (!isspace(*next))
			return false;
		next = skip_spaces(next);
		while (*next == '#')
			next = skip_spaces(strchrnul(next, '\n'));

		if (!isdigit(*next))
			return false;
		while (isdigit(*next))
			next++;
	}

	return isspace(*next);
}

/**
 * max69xx_image_format() - tell whether bytes are the beginning of an image file
 * @bytes: the bytes, which a NUL follows
 * @count: how many there are, without the NUL
 *
 * Return: the name of the file's format, or NULL.
 */
const char *max69xx_image_format(const char *bytes, size_t count)
{
	if (strstarts(bytes, "\x89PNG\r\n"))
		return "PNG";
	if (strstarts(bytes, "GIF87a") || strstarts(bytes, "GIF89a"))
		return "GIF";
	if (strstarts(bytes, "#define "))
		return "XBM";
	if (max69xx_is_jpeg(bytes, count))
		return "JPEG";

	return max69xx_is_netpbm(bytes) ? "PBM, PGM or PPM" : NULL;
}
