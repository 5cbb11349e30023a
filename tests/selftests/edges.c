// SPDX-License-Identifier: GPL-2.0-only
/*
 * The edges of a driver's life: what goes wrong in or around a probe, a suspend, a resume
 * and an unbind.
 */

#include <limits.h>
#include <linux/gpio.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

#include "display.h"
#include "faults.h"
#include "harness.h"

/* The MAX6946 model's options; see tools/board/sim/model-max6946.c. */
#define RUN_WAITS	2
#define RUN_IS_LOST	4

/* Return: the output of the line that pull_a_line_low() takes, if the chip has any. */
static __u64 pin_of(struct chip *chip)
{
	if (chip->family == FAMILY_MAX7219)
		return 0;

	return BIT(chip->family == FAMILY_MAX6959 ? SIM_IRQ_OUTPUT : 5);
}

static int pull_a_line_low(struct chip *chip)
{
	return gpio_output(chip, BIT(chip->family == FAMILY_MAX6959 ? 2 : 5), 0);
}

/* Each of these makes the driver write the whole chip, with a cut after that transfer. */
static void probe(struct chip *chip, int cut)
{
	unbind_chip(chip);
	sim(chip, "power 0; power 1; clear; cut %d", cut);
	bind_chip(chip);
}

static void resume(struct chip *chip, int cut)
{
	sim(chip, "asleep power 0; power 1; clear; cut %d", cut);
	suspend(1);
}

/* The back-off is at its longest by then, so that the write's own look is over. */
static void retry(struct chip *chip, int cut)
{
	sim(chip, "fail -1");
	set(chip, 1, 1);
	set(chip, 1, 0);
	sleep_ms(2 * HEALED_MS);
	sim(chip, "power 0; power 1; fail 0; clear; cut %d", cut);
	sleep_ms(700);
}

static void restoration(struct chip *chip, int cut)
{
	brown_out(chip);
	set_now(chip, 1, 0);
	sim(chip, "clear; cut %d", cut);
	sleep_ms(HEALED_MS);
}

static void must_heal_after_each_transfer(const char *node, void (*step)(struct chip *, int))
{
	struct chip *chip = fresh(node);
	struct sim_light wanted = light(chip, 0), seen;
	int cut = 0, transfers = 0;

	do {
		sleep_ms(2 * HEALED_MS);
		step(chip, cut);
		settle();
		if (!cut)
			transfers = stats(chip).transfers;
		sim(chip, "cut 0");
		sleep_ms(HEALED_MS);

		seen = light(chip, 0);
		if (lit(chip) != 1 || seen.duty != wanted.duty || seen.amount != wanted.amount)
			die("a cut after transfer %d of %d was not healed", cut, transfers);
	} while (cut++ < transfers);

	if (!transfers)
		die("the step made no transfer");
}

FIXTURE(healing)
{
};

FIXTURE_VARIANT(healing)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(healing, max6964) { "max6964" };
FIXTURE_VARIANT_ADD(healing, max6946) { "max6946" };
FIXTURE_VARIANT_ADD(healing, max6959) { "max6959" };
FIXTURE_VARIANT_ADD(healing, max6971) { "max6971" };
FIXTURE_VARIANT_ADD(healing, max7219) { "max7219" };

FIXTURE_SETUP(healing)
{
}

FIXTURE_TEARDOWN(healing)
{
	powered(variant->node);
}

TEST_F(healing, a_brown_out_in_a_probe)
{
	must_heal_after_each_transfer(variant->node, probe);
}

TEST_F(healing, a_brown_out_in_a_resume)
{
	must_heal_after_each_transfer(variant->node, resume);
}

TEST_F(healing, a_brown_out_in_a_retry)
{
	must_heal_after_each_transfer(variant->node, retry);
}

/* A chip on SPI cannot tell of a reset, so its restoration is the last of its writes. */
TEST(a_brown_out_in_a_restoration_is_healed)
{
	must_heal_after_each_transfer("max6964", restoration);
	must_heal_after_each_transfer("max6946", restoration);
	must_heal_after_each_transfer("max6959", restoration);
}

FIXTURE(any)
{
	struct chip *chip;
};

FIXTURE_VARIANT(any)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(any, max6964) { "max6964" };
FIXTURE_VARIANT_ADD(any, max6946) { "max6946" };
FIXTURE_VARIANT_ADD(any, max6959) { "max6959" };
FIXTURE_VARIANT_ADD(any, max6971) { "max6971" };
FIXTURE_VARIANT_ADD(any, max7219) { "max7219" };

FIXTURE_SETUP(any)
{
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(any)
{
	powered(variant->node);
}

/* With @write, a look is due. Return: the outputs that are to outlast the driver. */
static __u64 reset_unseen(struct chip *chip, bool write)
{
	if (pin_of(chip))
		close(pull_a_line_low(chip));
	sleep_ms(2 * HEALED_MS);
	brown_out(chip);
	if (write)
		set_now(chip, 1, 0);

	return BIT(0) | pin_of(chip);
}

TEST_F(any, a_suspend_finds_a_reset)
{
	int write;

	for (write = 1; write >= 0; write--) {
		__u64 retained = reset_unseen(self->chip, write);

		suspend(20);
		ASSERT_EQ(retained, lit_asleep(self->chip));
	}
}

TEST_F(any, an_unbind_finds_a_reset)
{
	int write;

	for (write = 1; write >= 0; write--) {
		__u64 retained = reset_unseen(self->chip, write);

		unbind_chip(self->chip);
		ASSERT_EQ(retained, lit(self->chip));
		bind_chip(self->chip);
	}
}

static atomic_bool unbound;
static atomic_int dimmer_reads;

static void *keep_reading_the_dimmer(void *chip)
{
	int fd = open(led(chip, DIMMER, "brightness"), O_RDONLY);
	char level[8];

	while (!unbound) {
		dimmer_reads += pread(fd, level, sizeof(level), 0) > 0;
		sleep_ms(1);
	}
	close(fd);

	return NULL;
}

/* With several readers and a slow bus, one is waiting at each step of the unbind. */
static void unbind_among_readers(struct chip *chip)
{
	pthread_t readers[4];
	int i;

	sim(chip, "stall 5");
	for (i = 0; i < ARRAY_SIZE(readers); i++)
		if (pthread_create(&readers[i], NULL, keep_reading_the_dimmer, chip))
			die("cannot start a reader");
	while (dimmer_reads < ARRAY_SIZE(readers))
		sleep_ms(1);

	unbind_chip(chip);
	unbound = true;
	for (i = 0; i < ARRAY_SIZE(readers); i++)
		pthread_join(readers[i], NULL);
}

TEST_F(any, reading_the_dimmer_in_an_unbind_darkens_nothing)
{
	unbind_among_readers(self->chip);
	ASSERT_EQ(1, lit(self->chip));
	ASSERT_EQ(0, history(self->chip, 0).edges);
}

/* Only with Reset Run does a read ask the chip, and only in a ramp does that take time. */
TEST(reading_a_reset_run_dimmer_in_an_unbind_darkens_nothing)
{
	struct chip *chip = fresh("holding");

	sim(chip, "options %d", RUN_WAITS);
	set_now(chip, DIMMER, 0);
	set_now(chip, DIMMER, 8);
	unbind_among_readers(chip);
	sleep_ms(5000);
	ASSERT_EQ(1, lit(chip));
	ASSERT_EQ(0, history(chip, 0).edges);
}

/* The probe waits for its device node to be made, and a real-time task then runs first. */
static void *take_a_line_at_first_sight(void *chip)
{
	struct sched_param priority = { .sched_priority = 1 };
	int watch = inotify_init();
	char events[1024];

	if (pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority) ||
	    inotify_add_watch(watch, "/dev", IN_CREATE) < 0 ||
	    read(watch, events, sizeof(events)) < 0)
		die("cannot wait for the lines: %s", strerror(errno));

	return (void *)(long)pull_a_line_low(chip);
}

TEST(a_line_may_be_taken_during_the_probe)
{
	static const char *const nodes[] = {
		"max6964", "max6946", "max6959", "max6971", "watchdog",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = powered(nodes[i]);
		pthread_t user;
		void *fd;

		ASSERT_EQ(0, pthread_create(&user, NULL, take_a_line_at_first_sight, chip));
		sleep_ms(10 + SLACK_MS);
		bind_chip(chip);
		pthread_join(user, &fd);
		ASSERT_LE(0, (long)fd);

		clear(chip);
		sleep_ms(3000);
		ASSERT_EQ(BIT(0) | pin_of(chip), lit(chip));
		ASSERT_EQ(0, history(chip, 0).edges);
		close((long)fd);
		unbind_chip(chip);
	}
}

/* The board's PWM rests with OE on, so the junk shows in the sleep, and may only go out. */
TEST(at_resume_a_chains_frame_comes_before_its_pwm)
{
	struct chip *chip = fresh("dimmed");
	int output;

	set_now(chip, DIMMER, 100);
	put(BOARD "/pwm_forgets", "Y");
	sim(chip, "asleep power 0; power 1; clear");
	suspend(20);
	put(BOARD "/pwm_forgets", "N");

	ASSERT_NE(0, lit_asleep(chip) & ~BIT(0));
	for (output = 1; output < chip->outputs; output++)
		ASSERT_EQ(!!history(chip, output).first, history(chip, output).edges);
	ASSERT_EQ(1, lit(chip));
	ASSERT_EQ(100, duty(chip, 0));
}

TEST(leaving_in_the_middle_of_a_ramp_darkens_the_chip)
{
	static const char *const nodes[] = { "rising", "rising_armed" };
	int options, i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		for (options = 0; options <= RUN_IS_LOST; options += RUN_WAITS) {
			struct chip *chip = fresh(nodes[i]);

			sim(chip, "options %d", options);
			sleep_ms(200);
			ASSERT_STREQ("ramp-up", get(attr(chip, "ramp_state")));
			suspend(2000);
			ASSERT_EQ(0, lit_asleep(chip));

			chip = fresh(nodes[i]);
			sim(chip, "options %d", options);
			sleep_ms(200);
			unbind_chip(chip);
			sleep_ms(2000);
			ASSERT_EQ(0, lit(chip));
		}
	}
}

TEST(the_other_family_is_named_and_never_written)
{
	static const struct {
		const char *node, *driver, *likely;
	} cases[] = {
		{ "max6946_as_max6964", "leds-max6964", "it is likely a MAX6946 or MAX6947" },
		{ "max6947_as_max6965", "leds-max6964", "it is likely a MAX6946 or MAX6947" },
		{ "max6964_as_max6946", "leds-max6946", "it is likely a MAX6964 or MAX6965" },
		{ "smbus6946_as_max6964", "leds-max6964", "it is likely a MAX6946 or MAX6947" },
		{ "smbus6964_as_max6946", "leds-max6946", "it is likely a MAX6964 or MAX6965" },
		{ "max6965_as_max6947", "leds-max6946", "it is likely a MAX6964 or MAX6965" },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chip *chip = powered(cases[i].node);

		log_skip();
		ASSERT_EQ(-ENODEV, try_put(text("/sys/bus/i2c/drivers/%s/bind", cases[i].driver),
					   "%s", chip->device));
		ASSERT_HAS(log_of(chip), cases[i].likely);
		ASSERT_EQ(0, stats(chip).writes);
		ASSERT_EQ(0, lit(chip));
	}
}

/* Writes @from's registers, or else @value, to those of @chip that are in @writable. */
static void imitate(struct chip *chip, __u32 writable, struct chip *from, int value)
{
	int address;

	for (address = 0; address < 32; address++) {
		int byte = from ? reg(from, address) : value;

		/* A MAX6946 must not be left running on a clock that it has not got. */
		if (chip->family == FAMILY_MAX6946 && address == 0x10)
			byte &= 0x62;
		if (writable & BIT(address))
			sim(chip, "poke %d %d", address, byte);
	}
}

TEST(a_right_chip_is_never_refused)
{
	static const struct {
		const char *node;
		__u32 writable;
		const char *others[2];
	} cases[] = {
		{ "max6964", 0xffcccc, { "max6946", "max6947" } },
		{ "smbus6964", 0xffcccc, { "max6946", "max6947" } },
		{ "max6965", 0x0fc20a, { "max6946", "max6947" } },
		{ "max6946", 0x3f03ff, { "max6964", "max6965" } },
		{ "max6947", 0x3f03ff, { "max6964", "max6965" } },
	};
	int rounds = setting("STRESS", 0) ? 500 : 16, round, i;

	seed(18);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		for (round = 0; round < rounds; round++) {
			struct chip *chip = powered(cases[i].node);
			__u32 writable = cases[i].writable;

			if (round < 2)
				imitate(chip, writable, powered(cases[i].others[round]), 0);
			else if (round < 5)
				imitate(chip, writable, NULL, round - 3);
			else
				sim(chip, "junk %d", pick(INT_MAX));
			ASSERT_EQ(0, try_bind(chip));
			ASSERT_EQ(1, lit(chip) & 3);
			close(chip->control);
		}
	}
}

/* gpiolib sets the lines of one request in turn, so the first is low when the second fails. */
TEST(a_refused_request_for_two_lines_undoes_the_line_that_failed)
{
	static const char *const nodes[] = { "max6964", "max6946", "max6971" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		int skip = 0, refusals = 0, fd;

		/* Not this line, whose owner has let go of it in the ordinary way. */
		close(gpio_output(chip, BIT(3), 0));
		do {
			sleep_ms(2 * HEALED_MS);
			ASSERT_EQ(BIT(0) | BIT(3), lit(chip) & (refusals > 1 ? ~BIT(4) : ~0ULL));
			close(gpio_output(chip, BIT(4), 1));
			sleep_ms(2 * HEALED_MS);
			sim(chip, "fail -1 %d", skip++);
			fd = gpio_output(chip, BIT(4) | BIT(5), 0);
			sim(chip, "fail 0");
			refusals += fd < 0;
		} while (fd < 0);

		ASSERT_LE(2, refusals);
		close(fd);
		settle();
		ASSERT_EQ(BIT(0) | BIT(3) | BIT(4) | BIT(5), lit(chip));
		unbind_chip(chip);
	}
}

/* The other line is taken without a direction, as by sysfs, and stays taken after its error. */
TEST(giving_back_a_line_never_changes_it)
{
	static const char *const nodes[] = { "max6964", "max6946", "max6959", "max6971" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		bool inputs_only = chip->family == FAMILY_MAX6959;
		struct gpio_v2_line_config config = {
			.flags = inputs_only ? GPIO_V2_LINE_FLAG_INPUT : GPIO_V2_LINE_FLAG_OUTPUT,
		};
		int relay = pull_a_line_low(chip);
		int other = gpio_request(chip, inputs_only ? 0 : 4, 1, 0, 0);

		ASSERT_LE(0, relay);
		ASSERT_LE(0, other);
		sim(chip, "fail -1");
		set_now(chip, 1, 1);
		ASSERT_GT(0, ioctl(other, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config));
		set(chip, 1, 0);
		sim(chip, "fail 0");
		sleep_ms(2 * HEALED_MS);

		clear(chip);
		close(relay);
		close(other);
		sleep_ms(2 * HEALED_MS);
		ASSERT_EQ(BIT(0) | pin_of(chip), lit(chip));
		ASSERT_EQ(0, changes(chip));
		unbind_chip(chip);
	}
}

TEST(an_adapter_that_refuses_is_not_taken_for_bad_wiring)
{
	static const char *const nodes[] = { "max6964", "max6946", "max6959" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = powered(nodes[i]);
		const char *log;

		sim(chip, "unsupported 1");
		log_skip();
		ASSERT_EQ(-EOPNOTSUPP, try_bind(chip));
		log = log_of(chip);
		ASSERT_HAS(log, "the I2C adapter refuses the transfer");
		ASSERT_EQ(NULL, strstr(log, "no answer"));
	}
}

TEST_HARNESS_MAIN
