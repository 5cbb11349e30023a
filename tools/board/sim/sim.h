/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board: a model of each chip, and the buses and pins around the chips.
 *
 * The models are written from the datasheets and include no driver header, so that a
 * model does not inherit a driver's misreading of a datasheet.
 *
 * Calls go one way: board.c calls the controllers (i2c.c, spi.c, gpio.c, pwm.c) and parts.c,
 * the controllers and the models call chip.c, and chip.c calls trace.c.
 */

#ifndef __SIM_H
#define __SIM_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include "abi.h"

struct device_node;
struct platform_device;
struct platform_driver;
struct sim_chip;

#define SIM_NO_WIRE		(-1)
#define SIM_PWM_FULL		255
#define SIM_MAX_CHAIN_BYTES	1024

enum sim_pin { SIM_VDD, SIM_RST, SIM_BLINK, SIM_LE, SIM_OE, SIM_CLK, SIM_DIN, SIM_NUM_PINS };

/**
 * struct sim_model - a family of chips
 * @full_duty: the duty of an output that is always on
 * @state_size: how much it needs beside the registers
 * @power_up: sets the power-up state
 * @junk: sets a state that a boot loader might have left
 * @addressed: I2C: the chip has acknowledged its address
 * @write: a data byte arrives for a register, over I2C or from the command "poke"
 * @read: I2C: a register is read
 * @next: I2C: where the pointer goes after a register
 * @shift: SPI: eight clocks; returns what left at DOUT
 * @clock: SPI: one rising edge of the clock; returns DOUT just after it
 * @pin_changed: a pin other than the supply has changed
 * @advance: lets time pass; returns when it next has to, or KTIME_MAX
 * @light: what an output shows
 * @irq_level: the level of the interrupt pin
 *
 * All of them are called with sim_lock.
 */
struct sim_model {
	unsigned int full_duty;
	size_t state_size;
	void (*power_up)(struct sim_chip *chip);
	void (*junk)(struct sim_chip *chip, struct rnd_state *random);
	void (*addressed)(struct sim_chip *chip);
	void (*write)(struct sim_chip *chip, u8 reg, u8 value);
	u8 (*read)(struct sim_chip *chip, u8 reg);
	u8 (*next)(struct sim_chip *chip, u8 reg);
	u8 (*shift)(struct sim_chip *chip, u8 byte);
	bool (*clock)(struct sim_chip *chip, bool din);
	void (*pin_changed)(struct sim_chip *chip, enum sim_pin pin);
	ktime_t (*advance)(struct sim_chip *chip, ktime_t now);
	struct sim_light (*light)(struct sim_chip *chip, unsigned int output);
	bool (*irq_level)(struct sim_chip *chip);
};

#define SIM_HAS_OSC		BIT(0)
#define SIM_HAS_PORTS		BIT(1)
#define SIM_HAS_WATCHDOG	BIT(2)
#define SIM_HAS_FAULT_STATUS	BIT(3)
#define SIM_HAS_RANDOM_LATCH	BIT(4)
#define SIM_HAS_SPECIAL_MODE	BIT(5)
#define SIM_HAS_STAGGER		BIT(6)
#define SIM_HAS_NO_TIMING	BIT(7)
#define SIM_HAS_CHIP_SELECT	BIT(8)
#define SIM_HAS_SIXTEENTHS	BIT(9)

struct sim_part {
	const char *name;
	const struct sim_model *model;
	unsigned int outputs;
	unsigned int features;
	u8 addresses[4];
	unsigned int max_mhz;
};

/**
 * struct sim_fault - bus errors on demand
 * @skip: transactions that still succeed
 * @count: transactions that then fail; all of them if negative
 * @after: bytes of each that get through first
 */
struct sim_fault {
	int skip;
	int count;
	int after;
};

/**
 * struct sim_chip - one chip, or one chain
 * @part: what it is
 * @num_outputs: its outputs
 * @regs: its registers
 * @pointer: its I2C register pointer
 * @state: the rest of the model's state
 * @pins: the level of each pin
 * @oe_low: the time that OE is low, out of SIM_PWM_FULL
 * @oe_pulse_ns: how long OE is low at a time, while a PWM moves it
 * @bit_ns: the period of the clock of the bytes that it is given
 * @clocks: how many clocks it has had from a bus on GPIOs
 * @inputs: the levels that the board puts on its input ports
 * @keys: the keys that are held down
 * @options: how the model plays the datasheet's open points
 * @clock_hz: the clock on OSC, or 0
 * @paused: a chain's model takes no clocks and is not looked at, to leave its time out
 * @lights: what the outputs show
 * @asleep: what they showed at the end of the last suspend
 * @timer: calls the model's advance()
 * @fault: the errors to come
 * @torn: its last SPI transfer was cut short
 * @stall_ms: how much longer than the wire each transaction takes
 * @unsupported: its I2C adapter turns every transaction down
 * @cut_after: the transactions that are left until a brown-out, or 0 for none
 * @cut_unseen: that brown-out has come, and nothing has been read since
 * @stats: the counters
 * @objections: how often it was used against its datasheet
 * @watch: called after each change of the outputs
 * @watch_data: for @watch
 * @list: in sim_chips
 * @node: the node that describes it
 * @bus_node: the node of its bus
 * @bus_number: the number of its I2C adapter
 * @bus_suspended: its bus must not be used
 * @reports_changes: the console is told of each change of an output
 * @address: its I2C address
 * @wires: the board's GPIO line on each pin
 * @pwm_wire: the board's PWM channel on BLINK or OE
 * @irq_wire: the board's GPIO line on its interrupt pin
 * @miso_wire: the board's GPIO line that is MISO, on a bus on GPIOs
 * @drive_line: puts a level on the board's GPIO line @irq_wire or @miso_wire
 * @loopback: DOUT is wired to MISO
 * @when_asleep: commands to run in the next suspend
 */
struct sim_chip {
	const struct sim_part *part;
	unsigned int num_outputs;
	u8 regs[SIM_NUM_REGS];
	u8 pointer;
	void *state;
	bool pins[SIM_NUM_PINS];
	unsigned int oe_low;
	u64 oe_pulse_ns;
	u64 bit_ns;
	unsigned int clocks;
	u32 inputs;
	u8 keys;
	u32 options;
	u32 clock_hz;
	bool paused;

	struct sim_light *lights;
	struct sim_light *asleep;
	struct hrtimer timer;
	struct sim_fault fault;
	bool torn;
	unsigned int stall_ms;
	bool unsupported;
	int cut_after;
	bool cut_unseen;
	struct sim_stats stats;
	unsigned int objections;
	void (*watch)(struct sim_chip *chip);
	void *watch_data;

	struct list_head list;
	struct device_node *node;
	struct device_node *bus_node;
	int bus_number;
	bool bus_suspended;
	bool reports_changes;
	u32 address;
	int wires[SIM_NUM_PINS];
	int pwm_wire;
	int irq_wire;
	int miso_wire;
	void (*drive_line)(unsigned int line, bool level);
	bool loopback;
	char when_asleep[64];
};

/* One lock for the whole board. Raw, since the interrupt controller takes it. */
extern raw_spinlock_t sim_lock;
extern struct list_head sim_chips;

extern const struct sim_model sim_max6964, sim_max6946, sim_max6959, sim_max6971, sim_max7219;

#define sim_for_each_chip(chip) list_for_each_entry(chip, &sim_chips, list)

static inline struct sim_light sim_lit(unsigned int duty, unsigned int amount)
{
	return (struct sim_light){ .duty = amount ? duty : 0, .amount = duty ? amount : 0 };
}

/* chip.c. Callers of those after sim_chip_destroy() hold sim_lock. */
struct sim_chip *sim_chip_create(const struct sim_part *part, unsigned int chain);
void sim_chip_destroy(struct sim_chip *chip);
__printf(2, 3) void sim_object(struct sim_chip *chip, const char *fmt, ...);
void sim_observe(struct sim_chip *chip);
void sim_update(struct sim_chip *chip);
bool sim_takes_clocks(const struct sim_chip *chip);
void sim_set_pin(struct sim_chip *chip, enum sim_pin pin, bool level);
int sim_bytes_allowed(struct sim_chip *chip);
void sim_end_transaction(struct sim_chip *chip);
void sim_count(struct sim_chip *chip, unsigned int bytes, bool wrote, ktime_t start);

/* parts.c */
const struct sim_part *sim_find_part(const char *name);

/* trace.c */
int sim_trace_init(void);
void sim_trace_exit(void);
void sim_trace_begin(struct sim_chip *chip);
void sim_trace_add(struct sim_chip *chip, unsigned int output, bool new_moment);
size_t sim_trace_of(struct sim_chip *chip, const struct sim_event **events);

/* commands.c */
int sim_command_locked(struct sim_chip *chip, char *commands);
__printf(2, 3) int sim_command(struct sim_chip *chip, const char *fmt, ...);

/* i2c.c */
extern struct platform_driver sim_i2c_driver;
int sim_i2c_transact(struct sim_chip *chip, const u8 *out, unsigned int out_length, u8 *in,
		     unsigned int in_length);

/* model-max6971.c */
void sim_max6971_first_clock(struct sim_chip *chip);

/* spi.c */
extern struct platform_driver sim_spi_driver;

/* gpio.c */
extern struct platform_driver sim_gpio_driver;
void sim_gpio_sense(unsigned int line, bool level);

/* pwm.c */
extern struct platform_driver sim_pwm_driver;
extern bool sim_pwm_refuses_sleep, sim_pwm_forgets;
extern u64 sim_pwms_enabled;

/* sleep.c */
extern const struct dev_pm_ops sim_sleep_pm_ops, sim_bus_pm_ops;
extern u32 sim_alarm_ms, sim_slow_suspend_ms, sim_slow_resume_ms;
extern bool sim_alarm_rang;
int sim_use_bus(struct sim_chip *chip, u64 ns);
void sim_settle(void);
void sim_bus_shutdown(struct platform_device *pdev);

/* debugfs.c */
void sim_debugfs_init(void);
void sim_debugfs_exit(void);

#endif /* __SIM_H */
