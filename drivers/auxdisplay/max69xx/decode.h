/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_DECODE_H
#define __MAX69XX_DECODE_H

#include "characters.h"

/*
 * In the tables, an ASCII character names each accent:
 *
 *	`  grave	-  macron	o  ring			,  cedilla, or comma below
 *	'  acute	u  breve	=  double acute		c  ogonek
 *	^  circumflex	.  dot		v  caron		%  dialytika and tonos
 *	~  tilde	:  diaeresis
 */
#define MAX69XX_NO_ACCENT	' '
/* An accent that the font does not draw, or more than one accent. */
#define MAX69XX_OTHER_ACCENT	'+'

/* Room for the longest likeness, and its NUL. */
#define MAX69XX_LIKENESS_SIZE	4

/**
 * struct max69xx_character - a base and an accent, whether they came composed or decomposed
 * @written: the code point that the log names if the character cannot be shown
 * @base: its code point without accents, or MAX69XX_NOT_UTF8
 * @accent: its accent
 */
struct max69xx_character {
	u32 written;
	u32 base;
	char accent;
};

/* decode.c */
bool max69xx_next_character(const char **text, const char *end, struct max69xx_character *c);
char max69xx_latin_letter(u32 code);

/* likeness.c */
bool max69xx_likeness(u32 code, u32 previous, u8 likeness[MAX69XX_LIKENESS_SIZE]);

#endif /* __MAX69XX_DECODE_H */
