// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959 as a clock, as a thermometer and at boot. In what shown() returns,
 * '*' is a degree sign.
 */

#include <linux/netlink.h>
#include <sys/socket.h>

#include "display.h"
#include "harness.h"

/* The colon is SEG4. */
#define COLON	32

static bool has_colon(struct chip *chip)
{
	return duty(chip, COLON);
}

/* Return: how often any output has changed since clear(). */
static int edges(struct chip *chip)
{
	int count = 0, output;

	settle();
	for (output = 0; output < SIM_IRQ_OUTPUT; output++)
		count += history(chip, output).edges;

	return count;
}

TEST(a_colon_takes_no_digit_where_there_is_one)
{
	static const struct {
		const char *node, *message, *digits;
		bool colon;
	} cases[] = {
		{ "clock", "12:34\n", "1234", true }, { "clock", "1234", "1234", false },
		{ "clock", " 9:05", " 905", true }, { "clock", "9:05", "9 05", true },
		{ "clock", "12:", "12  ", true }, { "clock", "1.5", "1,5 ", false },
		{ "both", "12:34", "1234", true }, { "both", "12.34", "12.34", false },
		{ "both", "12.:34", "12.34", true }, { "both", "12:.34", "12.34", true },
		{ "both", "1:2:3:4", "1.23.4", true }, { "both", "12::4", "12 .4", true },
		{ "pointed", "12:34", "12.34", false }, { "pointed", ":5", " .5  ", false },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chip *chip = fresh(cases[i].node);

		ASSERT_STREQ(cases[i].digits, show(chip, cases[i].message));
		ASSERT_EQ(cases[i].colon, has_colon(chip));
		clear(chip);
		sleep_ms(600);
		ASSERT_EQ(0, edges(chip));
	}
}

TEST(a_colon_takes_a_digit_where_there_is_neither)
{
	struct chip *chip = fresh("plain");

	ASSERT_STREQ("1?2 ", show(chip, "1:2"));
	ASSERT_EQ(glyph('-') | glyph('_'), lit(chip) >> 7 & 0x7f);
}

TEST(colons_scroll_with_their_digits)
{
	ASSERT_STREQ("12.34.|2.34.5|34.56|", scrolled(fresh("pointed"), "12:34:56", 3));
}

TEST(a_colon_may_be_an_led_that_blinks)
{
	struct chip *chip = fresh("colon_led");

	show(chip, "12:34");
	clear(chip);
	sleep_ms(2100);
	ASSERT_STREQ("12.34", shown(chip));
	ASSERT_LE(3, history(chip, COLON).edges);
	ASSERT_EQ(0, history(chip, 0).edges + history(chip, 1).edges);
	unbind_chip(chip);
}

TEST(no_tick_of_a_day_costs_more_than_8_bytes)
{
	struct chip *chip = fresh("clock");
	int minute, worst = 0;

	for (minute = 0; minute <= 24 * 60; minute += real_time() ? 59 : 1) {
		clear(chip);
		show(chip, text("%02d%s%02d", minute / 60 % 24, minute % 2 ? "" : ":",
				minute % 60));
		if (bytes_written(chip) > worst)
			worst = bytes_written(chip);
	}
	ASSERT_EQ(7, worst);
}

TEST(pasted_text_reads_right)
{
	static const char *const cases[][2] = {
		/* The minus sign, hyphens and dashes, also as Windows saves them. */
		{ "\u22125\u00b0C", "-5*C" }, { "\u2010\u2011\u2012\u2013", "----" },
		{ "\u2014\u2015\ufe63\uff0d", "----" }, { "\2265\260C", "-5*C" },
		/* Degrees. */
		{ "21\u00baC", "21*C" }, { "21\u02daC", "21*C" }, { "-5\u2103", "-5*C" },
		{ "98\u2109", "98*F" }, { "1.5\u2103\r\n", "1.5*C" },
		/* What takes no digit, not even between a digit and its point. */
		{ "\ufeff12.34\r\n", "12.34" }, { "1\u200b2\u200d.3\u20604", "12.34" },
		{ "\u200e\u202a-1\u00ad23\u202c", "-123" }, { "CAFE\u0301", "CAFE" },
		{ "1\ufe0f\u20e3234\U000e0100", "1234" }, { "\ufeff", "    " },
		/* Spaces. */
		{ "5\u00a0\u00b0C", "5 *C" }, { "1\u202f2\u2009", "1 2 " },
		{ "\u30001\t2", " 1 2" },
		/* Letters. */
		{ "\u00c7\u00c0F\u00c9", "CAFE" }, { "\u0141\u0126\u0111\u010c", "LHdC" },
		{ "\u1ec6\u1ea0\u01fa\u1e03", "EAAb" },
		/* Digits of full width, and the ratio sign. */
		{ "\uff11\uff12\uff1a\uff13\uff14", "12.34" }, { "12\u223634", "12.34" },
	};
	struct chip *chip = fresh("pointed");
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		show(chip, "8888");
		ASSERT_STREQ(cases[i][1], show(chip, cases[i][0]));
	}
	ASSERT_STREQ("12\u223634", get(linedisp(chip, "message")));
	ASSERT_STREQ("-12*|12*C|2*C-|", scrolled(chip, "\u221212\u2103", 3));
}

TEST(utf_16_is_refused)
{
	struct chip *chip = fresh("plain");

	show(chip, "1234");
	ASSERT_EQ(-EINVAL, try_write(linedisp(chip, "message"), "\377\3765\0", 4));
	ASSERT_EQ(-EINVAL, try_write(linedisp(chip, "message"), "\376\377\0005", 4));
	ASSERT_STREQ("1234", shown(chip));
}

TEST(a_display_can_be_upside_down)
{
	struct chip *chip = fresh("upside_down");

	ASSERT_STREQ("6-29", show(chip, "62-9"));
	/* The degree sign is now at the bottom, and a 1 at the left. */
	show(chip, "1\u00b0");
	ASSERT_EQ(0x30ULL << 21 | 0x5c << 14, lit(chip));
}

/* This order is not its own inverse, so it tells which way the property is read. */
TEST(the_segment_order_comes_after_the_font_and_spares_leds)
{
	struct chip *chip = fresh("rewired");
	unsigned char font[128] = { ['x'] = 0x01, ['y'] = 0x40 };

	ASSERT_EQ(0, try_write(linedisp(chip, "map_seg7"), font, sizeof(font)));
	set(chip, 22, 1);
	show(chip, "xy");
	ASSERT_EQ(BIT(1) | BIT(7) | BIT(22), lit(chip));
}

/* It shows 8888 without the decoder. */
static void boot_loader_lights_all(struct chip *chip)
{
	sim(chip, "poke 0x20 127; poke 0x21 127; poke 0x22 127; poke 0x23 127; poke 4 1; clear");
}

TEST(the_default_message_comes_with_no_blank_before_it)
{
	struct chip *chip = powered("greeting");
	int output;

	boot_loader_lights_all(chip);
	bind_chip(chip);
	ASSERT_STREQ("-8.8*", shown(chip));
	ASSERT_STREQ("\u22128.8\u00b0", get(linedisp(chip, "message")));
	for (output = 0; output < SIM_IRQ_OUTPUT; output++)
		ASSERT_GE(1, history(chip, output).edges);
	ASSERT_STREQ("1   ", show(chip, "1"));

	ASSERT_STREQ("-8.8*", shown(fresh("greeting")));
}

TEST(a_long_default_message_scrolls)
{
	struct chip *chip = fresh("long_greeting");

	ASSERT_STREQ("HELL", shown(chip));
	sleep_ms(750);
	ASSERT_STREQ("ELL0", shown(chip));
	unbind_chip(chip);
}

TEST(a_boot_loaders_text_stays_until_the_first_write)
{
	static const char *const loaders[][2] = {
		{ "poke 0x20 0x30; poke 0x21 0x6d; poke 0x22 1; poke 0x23 0x77", "12.-A" },
		{ "poke 1 15; poke 0x20 1; poke 0x21 2; poke 0x22 11; poke 0x23 10", "12.bA" },
		{ "poke 1 9; poke 0x20 1; poke 0x21 0x6d; poke 0x22 1; poke 0x23 10", "12.-A" },
		{ "poke 1 15; poke 3 1; poke 0x20 1; poke 0x21 2; poke 0x22 3", "12.  " },
	};
	unsigned char font[128];
	int i;

	for (i = 0; i < ARRAY_SIZE(loaders); i++) {
		struct chip *chip = powered("kept");

		sim(chip, "%s; poke 0x24 2; poke 2 30; poke 4 1; clear", loaders[i][0]);
		bind_chip(chip);
		put(linedisp(chip, "scroll_step_ms"), "100");
		get_bytes(linedisp(chip, "map_seg7"), font, sizeof(font));
		ASSERT_EQ(0, try_write(linedisp(chip, "map_seg7"), font, sizeof(font)));
		sleep_ms(1200);
		ASSERT_STREQ(loaders[i][1], shown(chip));
		ASSERT_EQ(0, edges(chip));

		if (i % 2) {
			sim(chip, "asleep power 0; power 1");
			suspend(20);
			ASSERT_STREQ(loaders[i][1], shown(chip));
		}
		ASSERT_STREQ("7   ", show(chip, "7"));
		ASSERT_EQ(0, history(chip, 3).peak);
	}
}

TEST(the_first_write_over_a_decoder_looks_before_it_lights_anything)
{
	struct chip *chip = powered("kept");

	sim(chip, "poke 1 15; poke 0x20 1; poke 2 0; poke 4 1");
	bind_chip(chip);
	sim(chip, "power 0; power 1; clear");
	ASSERT_STREQ("8   ", show(chip, "8"));
	ASSERT_EQ(1, history(chip, 0).peak);
}

/* Return: whether the kernel has sent that event, with a subsystem for udev to match. */
static bool was_announced(int fd, const char *action, const char *dir)
{
	static const char subsystem[] = "SUBSYSTEM=segtext";
	char event[2048], wanted[256];
	ssize_t size;

	snprintf(wanted, sizeof(wanted), "%s@%s", action, dir + strlen("/sys"));
	while ((size = recv(fd, event, sizeof(event), MSG_DONTWAIT)) > 0)
		if (!strcmp(event, wanted))
			return memmem(event, size, subsystem, sizeof(subsystem));

	return false;
}

TEST(the_text_device_announces_itself_where_it_always_was)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	struct chip *chip = powered("plain");
	char *parent = realpath(chip->sysfs, NULL), *dir;

	ASSERT_EQ(0, bind(fd, (struct sockaddr *)&kernel, sizeof(kernel)));
	bind_chip(chip);
	dir = realpath(find_path(attr(chip, "linedisp.*")), NULL);
	ASSERT_EQ(strrchr(dir, '/') - dir, strlen(parent));
	ASSERT_TRUE(was_announced(fd, "add", dir));

	/* This is how udev learns of devices that are older than it is. */
	put(text("/sys/bus/segtext/devices%s/uevent", strrchr(dir, '/')), "add");
	ASSERT_TRUE(was_announced(fd, "add", dir));
	unbind_chip(chip);
	ASSERT_TRUE(was_announced(fd, "remove", dir));
}

TEST_HARNESS_MAIN
