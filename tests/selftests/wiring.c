// SPDX-License-Identifier: GPL-2.0-only
/*
 * Boards as people wire them: shared pins, and consumers of our lines.
 */

#include "harness.h"

TEST(chips_may_share_rst_and_leave_in_any_order)
{
	struct chip *chips[] = { chip_named("first"), chip_named("second"), chip_named("third") };
	int start, i, j;

	for (start = 0; start < 3; start++) {
		for (i = 0; i < 3; i++) {
			/* The LEDs are retained, so only RST can darken them. */
			for (j = 0; j < 3; j++)
				ASSERT_EQ(1, lit(chips[j]));
			unbind_chip(chips[(start + i) % 3]);
		}

		/* The last to leave has freed the line. */
		for (i = 0; i < 3; i++)
			ASSERT_EQ(0, lit(chips[i]));
		for (i = 0; i < 3; i++)
			bind_chip(chips[i]);
	}
}

TEST(rst_is_not_shared_with_anything_else)
{
	struct chip *chip = powered("contested");
	struct chip host = { .sysfs = "/sys/devices/platform/soc/*gpio*" };
	int fd = gpio_output(&host, BIT(57), 1);

	ASSERT_LE(0, fd);
	ASSERT_EQ(-EBUSY, try_bind(chip));
	ASSERT_EQ(-EBUSY, gpio_output(&host, BIT(57), 1));
	close(fd);
	bind_chip(chip);
}

/* Where the kernel has lockdep, a complaint of its fails the suite. */
TEST(one_chains_oe_may_be_on_another)
{
	struct chip *enabler = chip_named("enabler"), *enabled = chip_named("enabled");

	ASSERT_EQ(1, lit(enabler));
	set_now(enabled, DIMMER, 0);
	ASSERT_EQ(0, lit(enabler));
	set_now(enabled, DIMMER, 1);
	ASSERT_EQ(1, lit(enabler));
}

TEST(a_gpio_may_have_the_old_suffix)
{
	struct chip *chip = fresh("singular");

	set_now(chip, 4, 1);
	ASSERT_EQ(BIT(4), lit(chip));
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));
}

/* The board's buses object if they are used while suspended, and the consumer then refuses. */
TEST(a_line_can_be_set_to_its_value_late_in_suspend)
{
	ASSERT_TRUE(exists("/sys/bus/platform/devices/soc:user/driver"));
	ASSERT_TRUE(suspend(20));
	ASSERT_EQ(BIT(3), lit_asleep(chip_named("late6964")));
	ASSERT_EQ(BIT(3), lit_asleep(chip_named("late6946")));
	ASSERT_EQ(BIT(SIM_IRQ_OUTPUT), lit_asleep(chip_named("late6959")));
	ASSERT_EQ(BIT(3), lit_asleep(chip_named("late6971")));
}

TEST_HARNESS_MAIN
