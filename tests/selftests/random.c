// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random operations. After each, the chip must show exactly what has been
 * asked for: at once, or within a second if the bus has failed or the power was cut.
 * The power is also cut in the middle of what the driver writes of its own accord.
 */

#include "faults.h"
#include "harness.h"
#include "wishes.h"

#define RECOVERY_MS	1000
/* About as many as it takes to read a chip back and write it whole. */
#define MOST_TRANSFERS	12

struct player {
	struct wishes wishes;
	/* Of the GPIO lines, or of the keys. */
	int fd;
};

FIXTURE(each)
{
	struct player player;
};

#include "every-chip.h"

static void take_lines_or_keys(struct player *self)
{
	struct chip *chip = self->wishes.chip;

	self->fd = -1;
	if (chip->family == FAMILY_MAX7219)
		return;

	self->fd = has_lines(chip) ? gpio_output(chip, LINES, 3) : keys_open(chip->sysfs);
	if (self->fd < 0)
		die("cannot get the lines: %s", strerror(-self->fd));
}

FIXTURE_SETUP(each)
{
	self->player.wishes = default_wishes(fresh(variant->node));
	take_lines_or_keys(&self->player);
}

FIXTURE_TEARDOWN(each)
{
	unbind_chip(self->player.wishes.chip);
}

/* The ends of the range are where the drivers change their ways. */
static int pick_level(int max)
{
	return pick(2) ? (int)pick(max + 1) : max * (int)pick(2);
}

static void set_brightness(struct wishes *wishes)
{
	int output = led_outputs[pick(NUM_LEDS)], level = pick_level(wishes->max);

	set(wishes->chip, output, level);
	wishes->level[output] = level;
	if (!level)
		wishes->blinking &= ~BIT(output);
}

static void set_trigger(struct wishes *wishes)
{
	int output = led_outputs[pick(NUM_LEDS)], kind = pick(4);
	int ms = 20 + 20 * pick(2);

	set(wishes->chip, output, 0);
	wishes->level[output] = kind ? wishes->max : 0;
	wishes->blinking &= ~BIT(output);
	if (kind < 2) {
		put(led(wishes->chip, output, "trigger"), kind ? "default-on" : "none");
	} else {
		blink(wishes->chip, output, ms, ms);
		wishes->blinking |= BIT(output);
	}
}

static void set_color(struct wishes *wishes)
{
	const char *node = wishes->chip->part;

	if (pick(2)) {
		wishes->color_brightness = pick_level(wishes->max);
		put(text("/sys/class/leds/%s/brightness", node), "%d", wishes->color_brightness);
		return;
	}

	wishes->intensity[0] = pick_level(wishes->max);
	wishes->intensity[1] = pick_level(wishes->max);
	put(text("/sys/class/leds/%s/multi_intensity", node), "%d %d\n", wishes->intensity[0],
	    wishes->intensity[1]);
}

static void set_text(struct wishes *wishes)
{
	static const char known[] = "0123456789AbCdEF -";
	char message[8] = "", *next = message;
	/* Each digit is a zone, and the number after theirs stands for the whole display. */
	int zone = pick(TEXT_DIGITS + 1), digit;

	for (digit = 0; digit < TEXT_DIGITS; digit++) {
		bool point = pick(2);

		if (zone != digit && zone != TEXT_DIGITS)
			continue;
		*next = known[pick(sizeof(known) - 1)];
		wish_digit(wishes, digit, *next++, point);
		if (point)
			*next++ = '.';
	}
	put(attr(wishes->chip, zone == TEXT_DIGITS ? "message" : text("zone-%d/message", zone)),
	    "%s", message);
}

/* A frame that fails on the bus is still what was asked for. */
static void set_frame(struct wishes *wishes)
{
	__u8 bytes[MOST_OUTPUTS / 8] = { };
	int frame, i;

	for (i = 0; i < wishes->outputs; i++) {
		wishes->framed[i] = pick(2);
		bytes[i / 8] |= wishes->framed[i] << i % 8;
	}
	try_write(attr(wishes->chip, "frame"), bytes, wishes->frame_bytes);

	frame = bytes[0] | bytes[1] << 8;
	for (i = 0; i < NUM_LEDS; i++)
		if (!(wishes->blinking & BIT(led_outputs[i])))
			wishes->level[led_outputs[i]] = frame >> led_outputs[i] & 1;

	wishes->color_brightness = !!(frame & 0x0c);
	for (i = 0; i < 2 && wishes->color_brightness; i++)
		wishes->intensity[i] = frame >> (2 + i) & 1;
}

static void set_lines(struct wishes *wishes, int fd)
{
	int mask = 1 + pick(3), values = pick(4);

	gpio_set(fd, mask, values);
	wishes->low = (wishes->low & ~(mask << 4)) | (mask & ~values) << 4;
}

/* Waits for the events and not for a time, as the guest may be on the host's clock. */
static void await_keys(int fd, const char *sign, int key)
{
	__u64 end = now_ns() + (real_time() ? 5000 : 70) * MS;
	const char *events;

	while (!*(events = keys_read(fd)) && now_ns() < end)
		sleep_ms(5);
	if (strcmp(events, text("%s%d ", sign, key + 2)))
		die("key %d gave \"%s\" and not one %s", key, events, sign);
}

static void tap_key(struct chip *chip, int fd, bool bus_works)
{
	int key = pick(4);

	if (!bus_works) {
		sim(chip, "key %d 1", key);
		sleep_ms(70);
		sim(chip, "key %d 0", key);
		return;
	}

	keys_read(fd);
	sim(chip, "key %d 1", key);
	await_keys(fd, "+", key);
	sim(chip, "key %d 0", key);
	await_keys(fd, "-", key);
	if (keys_down(fd))
		die("a key sticks");
}

/* Asks for nothing new, and leads to a look like any write. */
static void write_again(struct wishes *wishes)
{
	set(wishes->chip, 0, wishes->level[0]);
}

/* @file is as for look(). */
static void must_have_left_lines(const struct wishes *wishes, const char *file, const char *what)
{
	/* On the host's clock, the chain's watchdog may have bitten by now. */
	bool may_be_dark = real_time() && wishes->chip->family == FAMILY_MAX6971;
	struct sim_light lights[MOST_OUTPUTS];
	int output;

	look(wishes->chip, file, lights);
	for (output = 0; output < wishes->outputs; output++) {
		bool low = output < 64 && wishes->low & BIT(output) && wished_light(wishes, output);

		if (lights[output].duty ? !low : low && !may_be_dark)
			die("%s left output %d %s", what, output, low ? "high" : "low");
	}
}

static void reset_before_leaving(struct wishes *wishes)
{
	brown_out(wishes->chip);
	if (pick(4))
		write_again(wishes);
}

static void sleep_and_wake(struct wishes *wishes)
{
	int kind = pick(3);

	if (kind == 1)
		reset_before_leaving(wishes);
	else if (kind == 2)
		sim(wishes->chip, "asleep power 0; power 1");
	suspend(1);
	if (kind != 2)
		must_have_left_lines(wishes, "asleep", "a suspend");
}

static const char *operate(struct player *self, bool bus_works)
{
	struct wishes *wishes = &self->wishes;
	int choice = pick(100);

	if (choice < 40) {
		set_brightness(wishes);
		return "a brightness";
	}
	if (choice < 50) {
		set_trigger(wishes);
		return "a trigger";
	}
	if (choice < 60) {
		set_color(wishes);
		return "a colour";
	}
	if (choice < 70) {
		wishes->dimmer = pick(2) ? wishes->dimmer_max : pick_level(wishes->dimmer_max);
		set(wishes->chip, DIMMER, wishes->dimmer);
		return "the dimmer";
	}
	if (choice < 75) {
		sleep_ms(pick(50));
		if (!pick(8))
			read_every_file(wishes->chip);
		return "a pause";
	}
	if (choice < 76 && bus_works) {
		sleep_and_wake(wishes);
		return "a suspend";
	}
	if (choice < 80 && wishes->chip->family == FAMILY_MAX6959) {
		tap_key(wishes->chip, self->fd, bus_works);
		return "a key";
	}
	if (wishes->frame_bytes && (choice < 92 || !has_lines(wishes->chip))) {
		if (choice % 2) {
			set_text(wishes);
			return "text";
		}
		set_frame(wishes);
		return "a frame";
	}
	set_lines(wishes, self->fd);

	return "lines";
}

/* Return: how many operations it made. */
static int operate_on_a_bad_bus(struct player *self)
{
	struct chip *chip = self->wishes.chip;
	int count = 1 + pick(4), i;

	sim(chip, "fail %d %d %d", pick(4) ? 1 + (int)pick(4) : -1, pick(3), pick(5));
	for (i = 0; i < count; i++)
		operate(self, false);
	settle();
	sim(chip, "fail 0");
	must_show(&self->wishes, RECOVERY_MS, "bus errors");
	/* Outputs that are right by chance do not prove that the retry has come. */
	sleep_ms(RECOVERY_MS);

	return count;
}

/* Raises each output's ceiling to what is asked for now. */
static void allow(const struct wishes *wishes, int *ceilings, bool *dimmed)
{
	int output;

	/* The manual lists the flashes that a MAX6964 has below full dimmer. */
	*dimmed |= wishes->max == 16 && wishes->dimmer < wishes->dimmer_max;
	for (output = 0; output < wishes->outputs; output++)
		if (wished_light(wishes, output) > ceilings[output])
			ceilings[output] = wished_light(wishes, output);
}

/* The trace has each output after every byte. */
static void must_not_exceed(const struct wishes *wishes, const int *ceilings, bool dimmed)
{
	const struct sim_event *event;
	size_t count;

	for (count = trace(wishes->chip, &event); count; count--, event++) {
		int output = event->output, seen = event->light.duty * event->light.amount;

		if (output < wishes->outputs && seen > ceilings[output] &&
		    !(dimmed && ceilings[output]))
			die("after a power cut, output %d showed %d and at most %d was asked for",
			    output, seen, ceilings[output]);
	}
}

/*
 * No transfer fails. The cut comes between two operations, or after some transaction of
 * the next ones. That may be between a look and its write, where no driver can prevent
 * harm, so then only the healing is judged.
 *
 * Return: how many operations it made.
 */
static int operate_through_a_power_cut(struct player *self)
{
	struct wishes *wishes = &self->wishes;
	int count = 1 + pick(6), ceilings[MOST_OUTPUTS] = { }, i;
	int cut_after = pick(2) ? 0 : 1 + pick(8);
	/* On the host's clock, a blink's flush may be under way at any moment. */
	bool at_rest = !cut_after && !(real_time() && wishes->blinking);
	struct chip *chip = wishes->chip;
	bool dimmed = false;

	if (cut_after)
		sim(chip, "clear; cut %d", cut_after);
	else
		sim(chip, "power 0; power 1; clear");

	allow(wishes, ceilings, &dimmed);
	for (i = 0; i < count; i++) {
		operate(self, false);
		allow(wishes, ceilings, &dimmed);
		if (pick(2))
			settle();
	}
	settle();
	sim(chip, "cut 0");

	write_again(wishes);
	sleep_ms(RECOVERY_MS + SLACK_MS);
	must_show(wishes, 0, "a power cut");
	if (at_rest)
		must_not_exceed(wishes, ceilings, dimmed);

	return count;
}

/* No write of a user follows these cuts, so only the driver's own look can find them. */
static void must_heal_unasked(struct wishes *wishes, const char *what)
{
	settle();
	sim(wishes->chip, "cut 0");
	sleep_ms(HEALED_MS);
	must_show(wishes, 0, what);
}

static void cut_a_resume(struct wishes *wishes)
{
	sim(wishes->chip, "asleep power 0; power 1; cut %d", 1 + pick(MOST_TRANSFERS));
	suspend(1);
	must_heal_unasked(wishes, "a cut in a resume");
}

/* The cut is armed only until the look that finds the reset, and what follows at once. */
static void cut_a_restoration(struct wishes *wishes)
{
	struct chip *chip = wishes->chip;
	int waited;

	brown_out(chip);
	write_again(wishes);
	settle();
	sim(chip, "clear; cut %d", 1 + pick(MOST_TRANSFERS));
	for (waited = 0; waited < HEALED_MS && !stats(chip).reads; waited += 100)
		sleep_ms(100);
	settle();

	/* Nothing tells of a cut just after a look that found nothing to restore. */
	sim(chip, "cut 0");
	if (!stats(chip).writes)
		write_again(wishes);
	must_heal_unasked(wishes, "a cut in a restoration");
}

static void unbind_and_cut_the_probe(struct player *self)
{
	struct wishes *wishes = &self->wishes;
	struct chip *chip = wishes->chip;

	if (pick(2))
		reset_before_leaving(wishes);
	unbind_chip(chip);
	must_be_gone(chip, "an unbind");
	must_have_left_lines(wishes, "outputs", "an unbind");
	close(self->fd);

	sim(chip, "power 0; power 1; cut %d", 1 + pick(MOST_TRANSFERS));
	bind_chip(chip);
	*wishes = default_wishes(chip);
	must_heal_unasked(wishes, "a cut in a probe");
	take_lines_or_keys(self);
}

static void cut_the_drivers_own_writes(struct player *self)
{
	int kind = pick(5);

	/* A MAX7219 cannot tell of a reset, so its restoration is the last of its writes. */
	if (!kind)
		unbind_and_cut_the_probe(self);
	else if (kind < 3 || self->wishes.chip->family == FAMILY_MAX7219)
		cut_a_resume(&self->wishes);
	else
		cut_a_restoration(&self->wishes);
}

TEST_F(each, the_chip_shows_what_was_asked_for)
{
	int total = real_time() ? 300 : setting("STRESS", 0) ? 100000 : 2500, done = 0;

	seed(5);
	while (done < total) {
		const char *what = "bus errors";

		if (!pick(real_time() ? 100 : 30)) {
			done += operate_on_a_bad_bus(&self->player);
		} else if (!pick(real_time() ? 50 : 15)) {
			done += operate_through_a_power_cut(&self->player);
		} else if (!pick(real_time() ? 100 : 40)) {
			cut_the_drivers_own_writes(&self->player);
			done++;
		} else {
			/* Some come in a bunch, while the bus is still busy with the first. */
			do {
				what = operate(&self->player, true);
				done++;
			} while (!pick(3));
		}
		must_show(&self->player.wishes, 0, text("%s (operation %d)", what, done));
	}
}

TEST_HARNESS_MAIN
