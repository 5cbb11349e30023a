// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display of the MAX6958 and MAX6959. In what shown() returns, '*' is a
 * degree sign and ',' is a point that has a digit to itself.
 */

#include <pthread.h>

#include "display.h"
#include "harness.h"

TEST(it_starts_blank_with_mainlines_files)
{
	struct chip *chip = fresh("plain");

	ASSERT_EQ(0, lit(chip));
	ASSERT_STREQ("", get(linedisp(chip, "message")));
	ASSERT_EQ(4, get_int(linedisp(chip, "num_chars")));
	ASSERT_EQ(500, get_int(linedisp(chip, "scroll_step_ms")));
	ASSERT_EQ(4, get_int(led(chip, DIMMER, "brightness")));
	ASSERT_STREQ("6959", show(chip, "6959\n"));
	ASSERT_STREQ("6959", get(linedisp(chip, "message")));
	ASSERT_STREQ("6958", show(fresh("misnamed"), "6958"));
}

TEST(text_shows_as_a_person_would_expect)
{
	static const char *const cases[][2] = {
		{ "12.34", "12.34" }, { "12,34", "12.34" }, { "-1.5", "-1.5 " },
		{ "21\302\260C", "21*C" }, { "21\260C", "21*C" }, { ".5", " .5  " },
		{ "1..2", "1. .2 " }, { "1.2.3.4.", "1.2.3.4." }, { "AbCd\r\n", "AbCd" },
		{ "1\n", "1   " }, { "\n", "    " }, { "\r\n", "    " }, { "....", " . . . ." },
		{ "1\303\2112", "1E2 " }, { "1\342\202\25423", "1 23" },
		{ "\360\237\230\200123", " 123" }, { "1\377\3762", "1  2" }, { "12\303", "12  " },
		{ "\303\2601", "d1  " },
	};
	struct chip *chip = fresh("pointed");
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		show(chip, "8888");
		ASSERT_STREQ(cases[i][1], show(chip, cases[i][0]));
	}

	clear(chip);
	show(chip, "1.2.3.4.");
	clear(chip);
	sleep_ms(1200);
	ASSERT_EQ(0, bytes_written(chip));
}

TEST(a_point_is_never_lost)
{
	ASSERT_STREQ("1,5 ", show(fresh("plain"), "1.5"));
	ASSERT_STREQ("12.34", show(fresh("clock"), "12.34"));
	ASSERT_STREQ("1 .5 ", show(fresh("clock"), "1.5"));
}

TEST(long_text_scrolls_with_its_points)
{
	struct chip *chip = fresh("pointed");

	ASSERT_STREQ("1234|2345|3451|4512|5123|1234|", scrolled(chip, "12345", 6));
	ASSERT_STREQ("1.234.|234.5|34.51.|4.51.2|51.23|1.234.|", scrolled(chip, "1.234.5", 6));
	ASSERT_STREQ(" .123|1234|234 .|34 .1|", scrolled(chip, ".1234", 4));
	ASSERT_STREQ("-12.5|12.5*|2.5*C|", scrolled(chip, "-12.5\302\260C\r\n", 3));
}

TEST(scrolling_keeps_its_step_and_stops_at_zero)
{
	struct chip *chip = fresh("plain");
	__u64 start;

	put(linedisp(chip, "scroll_step_ms"), "600\n");
	start = now_ns();
	show(chip, "012345");
	sleep_until(start + 1550 * MS);
	ASSERT_STREQ("2345", shown(chip));

	put(linedisp(chip, "scroll_step_ms"), "0");
	sleep_ms(700);
	ASSERT_STREQ("2345", shown(chip));
	ASSERT_EQ(-EINVAL, try_put(linedisp(chip, "scroll_step_ms"), "-1"));
	ASSERT_EQ(-EINVAL, try_put(linedisp(chip, "scroll_step_ms"), "4294967295"));
	ASSERT_EQ(0, get_int(linedisp(chip, "scroll_step_ms")));
}

TEST(odd_writes_do_no_harm)
{
	struct chip *chip = fresh("pointed");
	char page[4096], back[4096];

	show(chip, "1234");
	ASSERT_EQ(0, try_write(linedisp(chip, "message"), "", 0));
	ASSERT_STREQ("1234", shown(chip));

	ASSERT_EQ(0, try_write(linedisp(chip, "message"), "1\0002", 3));
	ASSERT_STREQ("1 2 ", shown(chip));
	ASSERT_EQ(4, get_bytes(linedisp(chip, "message"), back, sizeof(back)));

	memset(page, '8', sizeof(page));
	page[0] = '1';
	ASSERT_EQ(0, try_write(linedisp(chip, "message"), page, sizeof(page)));
	ASSERT_STREQ("1888", shown(chip));
	ASSERT_EQ(4095, get_bytes(linedisp(chip, "message"), back, sizeof(back)));
	ASSERT_EQ(0, memcmp(page, back, 4094));

	show(chip, "\n");
	ASSERT_STREQ("", get(linedisp(chip, "message")));
}

static char message_path[128];

static void *write_messages(void *message)
{
	int i;

	for (i = 0; i < 300; i++) {
		put(message_path, "%s", (char *)message);
		sleep_until(now_ns() + 1000 * (i % 7));
	}

	return NULL;
}

TEST(two_writers_and_a_reader_never_mix)
{
	struct chip *chip = fresh("plain");
	pthread_t ones, twos;
	int i;

	copy_text(message_path, sizeof(message_path), linedisp(chip, "message"));
	show(chip, "1111");
	pthread_create(&ones, NULL, write_messages, "1111");
	pthread_create(&twos, NULL, write_messages, "222222222222");
	for (i = 0; i < 300; i++) {
		const char *read = get(message_path);

		ASSERT_TRUE(!strcmp(read, "1111") || !strcmp(read, "222222222222"));
		sleep_until(now_ns() + 3000);
	}
	pthread_join(ones, NULL);
	pthread_join(twos, NULL);
	ASSERT_EQ(0, strncmp(get(message_path), shown(chip), 4));
}

TEST(the_font_can_be_replaced)
{
	struct chip *chip = fresh("pointed");
	unsigned char font[129];

	ASSERT_EQ(128, get_bytes(linedisp(chip, "map_seg7"), font, sizeof(font)));
	show(chip, "x1x1");
	font['x'] = 0x80 | glyph('P');
	ASSERT_EQ(-EINVAL, try_write(linedisp(chip, "map_seg7"), font, 127));
	ASSERT_EQ(-EINVAL, try_write(linedisp(chip, "map_seg7"), font, 129));
	ASSERT_EQ(0, try_write(linedisp(chip, "map_seg7"), font, 128));
	ASSERT_STREQ("P1P1", shown(chip));
}

TEST(counting_to_1000_takes_the_fewest_bytes)
{
	struct chip *chip = fresh("plain");
	int fd = open(linedisp(chip, "message"), O_WRONLY), i;

	show(chip, "0000");
	clear(chip);
	for (i = 1; i <= 1000; i++) {
		ASSERT_EQ(4, write(fd, text("%04d", i), 4));
		settle();
	}
	ASSERT_STREQ("1000", show(chip, "1000\n"));
	ASSERT_EQ(3111, stats(chip).bytes);
}

TEST(digits_come_in_any_order_and_number)
{
	struct chip *chip = fresh("reversed");

	ASSERT_EQ(3, get_int(linedisp(chip, "num_chars")));
	ASSERT_STREQ("321 ", show(chip, "1.23"));
	ASSERT_EQ(BIT(6), lit(chip) >> 28);
	ASSERT_EQ(2, reg(chip, 0x03));
	ASSERT_GT(0, gpio_output(chip, BIT(2), 0));
}

TEST(leds_take_their_digit_from_the_text)
{
	struct chip *chip = fresh("shared");

	ASSERT_EQ(3, get_int(linedisp(chip, "num_chars")));
	set(chip, 35, 1);
	ASSERT_STREQ("1 23", show(chip, "123"));
	set_now(chip, 7, 1);
	set_now(chip, 13, 1);
	ASSERT_EQ(0x41, lit(chip) >> 7 & 0x7f);
	ASSERT_EQ(BIT(7), lit(chip) >> 28);

	/* Text follows the dimmer's retain-state-suspended. */
	suspend(20);
	ASSERT_EQ(glyph('1') | glyph('2') << 14 | glyph('3') << 21, lit_asleep(chip));

	chip = fresh("leds_only");
	ASSERT_EQ(0, count_paths(attr(chip, "linedisp*")));
	set(chip, 8, 1);
	set_now(chip, 27, 1);
	ASSERT_EQ(BIT(8) | BIT(27), lit(chip));
}

TEST(the_scan_limit_is_the_least_that_will_do)
{
	struct chip *chip = fresh("narrow");

	set_now(chip, 29, 1);
	ASSERT_EQ(BIT(29), lit(chip));
	ASSERT_EQ(1, reg(chip, 0x03));
	ASSERT_EQ(2, reg(fresh("half_keys"), 0x03));
}

TEST(the_dimmer_is_in_64ths)
{
	struct chip *chip = fresh("pointed");
	int level;

	show(chip, "8");
	ASSERT_EQ(40, duty(chip, 0));
	for (level = 63; level >= 0; level--) {
		clear(chip);
		set_now(chip, DIMMER, level);
		ASSERT_EQ(level, duty(chip, 0));
		ASSERT_EQ(3, stats(chip).bytes);
	}
}

TEST(the_display_test_lights_everything)
{
	struct chip *chip = fresh("plain");

	show(chip, "12");
	put(attr(chip, "display_test"), "1\n");
	ASSERT_EQ(-EINVAL, try_put(attr(chip, "display_test"), "2"));
	ASSERT_EQ(1, get_int(attr(chip, "display_test")));
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_EQ(BIT(36) - 1, lit(chip));
	put(attr(chip, "display_test"), "0");
	ASSERT_STREQ("12  ", shown(chip));
}

TEST(a_boot_loaders_decoding_shows_no_wrong_digit)
{
	struct chip *chip = powered("shared");
	int output;

	/* It shows 7, A, 7, 7; digit 1 has a kept LED and segments that nothing describes. */
	sim(chip, "poke 1 15; poke 2 20; poke 0x20 7; poke 0x21 10; poke 0x22 7; poke 0x23 7");
	sim(chip, "poke 4 1; clear");
	bind_chip(chip);
	ASSERT_EQ(21, get_int(led(chip, DIMMER, "brightness")));
	ASSERT_EQ(1, get_int(led(chip, 13, "brightness")));
	ASSERT_EQ((glyph('A') & ~1) << 7, lit(chip));
	for (output = 0; output < 36; output++)
		ASSERT_EQ(history(chip, output).first, history(chip, output).peak);
}

TEST(junk_registers_give_way_to_text)
{
	struct chip *chip = powered("pointed");
	int junk;

	for (junk = 1; junk <= 20; junk++) {
		unbind_chip(chip);
		sim(chip, "junk %d", junk);
		bind_chip(chip);
		ASSERT_STREQ("    ", shown(chip));
		ASSERT_STREQ("0.1AF", show(chip, "0.1AF"));
		ASSERT_EQ(40, duty(chip, 0));
	}
}

TEST(text_survives_a_power_cut_and_a_failed_write)
{
	struct chip *chip = fresh("pointed");

	show(chip, "12.34");
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	sim(chip, "asleep power 0; power 1");
	suspend(20);
	ASSERT_STREQ("12.34", shown(chip));

	sim(chip, "fail 1 0 3");
	show(chip, "5678");
	sleep_ms(30 + SLACK_MS);
	ASSERT_STREQ("5678", shown(chip));

	unbind_chip(chip);
	ASSERT_EQ(0, lit(chip));
}

TEST(either_power_up_intensity_is_read_and_neither_passes_for_a_reset)
{
	int code;

	for (code = 3; code <= 4; code++) {
		struct chip *chip = powered("plain");

		sim(chip, "options %d; power 0; power 1", code == 4 ? OTHER_INTENSITY : 0);
		bind_chip(chip);
		show(chip, "8");
		ASSERT_EQ(code + 1, get_int(led(chip, DIMMER, "brightness")));
		ASSERT_EQ(code + 1, duty(chip, 0));

		/* The level that the other code gives must come back, also from the dark. */
		set_now(chip, DIMMER, 8 - code);
		set(chip, DIMMER, 0);
		sleep_ms(1000 + SLACK_MS);
		sim(chip, "power 0; power 1; clear");
		set(chip, DIMMER, 8 - code);
		sleep_ms(1000 + SLACK_MS);
		ASSERT_EQ(8 - code, history(chip, 0).peak);
		ASSERT_EQ(8 - code, duty(chip, 0));
	}
}

/* Return: whether SEG4 to SEG7, which IRQ/SEG9 drives, have been lit since clear(). */
static bool seg9_has_driven(struct chip *chip)
{
	int output;

	for (output = 32; output < 36; output++)
		if (history(chip, output).peak)
			return true;

	return false;
}

FIXTURE(host_pin)
{
	struct chip *chip;
};

FIXTURE_VARIANT(host_pin)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(host_pin, keys) { "polled" };
FIXTURE_VARIANT_ADD(host_pin, gpios) { "lines" };
FIXTURE_VARIANT_ADD(host_pin, interrupt) { "interrupting" };

FIXTURE_SETUP(host_pin)
{
	self->chip = powered(variant->node);
}

FIXTURE_TEARDOWN(host_pin)
{
	unbind_chip(self->chip);
}

TEST_F(host_pin, the_display_test_leaves_it_alone)
{
	struct chip *chip = self->chip;

	sim(chip, "options %d", HOST_ON_IRQ_PIN);
	bind_chip(chip);
	put(attr(chip, "display_test"), "1");
	settle();
	ASSERT_EQ(BIT(32) - 1, lit(chip));
	ASSERT_FALSE(seg9_has_driven(chip));
}

/* The cut comes after each transaction in turn, of a probe, a test and a restoration. */
TEST_F(host_pin, no_reset_lets_a_write_drive_it)
{
	struct chip *chip = self->chip;
	int cut;

	for (cut = 1; cut <= 24; cut++) {
		unbind_chip(chip);
		/* A boot loader has left bits for SEG4 to SEG7. */
		sim(chip, "power 0; power 1; poke 0x24 0xf0; options %d", HOST_ON_IRQ_PIN);
		sim(chip, "clear; cut %d", cut);
		bind_chip(chip);
		put(attr(chip, "display_test"), "1");
		settle();
		sim(chip, "power 0; power 1");
		set(chip, DIMMER, 9);
		sleep_ms(1000 + SLACK_MS);
		sim(chip, "cut 0");
		set(chip, DIMMER, 9);
		sleep_ms(1000 + SLACK_MS);
		ASSERT_EQ(BIT(32) - 1, lit(chip));
		ASSERT_FALSE(seg9_has_driven(chip));
	}
}

TEST(a_max6958_that_is_described_as_a_max6959_shows_text)
{
	struct chip *chip = fresh("cheaper");

	ASSERT_STREQ("6958", show(chip, "6958"));
	ASSERT_EQ(0, count_paths(attr(chip, "input")));
	ASSERT_EQ(0, count_paths(attr(chip, "gpiochip*")));
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_STREQ("6958", shown(chip));

	/* Nothing is polled. */
	sleep_ms(1100);
	clear(chip);
	sleep_ms(1100);
	ASSERT_EQ(0, stats(chip).transfers);
}

TEST(inputs_that_no_key_uses_are_lines)
{
	struct chip *chip = fresh("reversed");
	int fd = gpio_input(chip, 3);

	ASSERT_EQ(3, gpio_count(chip));
	sim(chip, "input 0 0");
	ASSERT_EQ(2, gpio_get(fd, 3));
	sim(chip, "input 0 1; input 1 0");
	ASSERT_EQ(1, gpio_get(fd, 3));
	close(fd);
	ASSERT_GT(0, gpio_output(chip, 1, 0));

	chip = fresh("half_keys");
	ASSERT_LE(0, gpio_input(chip, BIT(0)));
	ASSERT_GT(0, gpio_input(chip, BIT(1)));
	ASSERT_GT(0, gpio_input(chip, BIT(2)));
	ASSERT_GT(0, gpio_output(fresh("interrupting"), BIT(2), 0));
}

TEST_HARNESS_MAIN
