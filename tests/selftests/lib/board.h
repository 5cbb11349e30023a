/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the tests do with the board. A helper that cannot do its job says why and
 * ends the process, which fails the test that called it.
 */

#ifndef __BOARD_H
#define __BOARD_H

#include "chips.h"

/* In place of an output, where an LED is meant. */
#define DIMMER		(-1)

/* What became of one output since clear(). Light is duty times current. */
struct history {
	int first;
	int last;
	int peak;
	int trough;
	int edges;
	__u64 first_edge_ns;
	__u64 last_edge_ns;
};

/* run.c */
bool real_time(void);
void seed(__u64 value);
unsigned int pick(unsigned int count);
unsigned int setting(const char *name, unsigned int fallback);
void log_skip(void);
const char *log_read(void);

/* board.c */
struct chip *chip_named(const char *node);
struct chip *chip_on(const char *bus);
void clear(struct chip *chip);
const char *driver_of(struct chip *chip);
int try_bind(struct chip *chip);
void bind_chip(struct chip *chip);
void unbind_chip(struct chip *chip);
struct chip *powered(const char *node);
struct chip *fresh(const char *node);
bool suspend(unsigned int alarm_ms);

const char *led(struct chip *chip, int output, const char *file);
void set(struct chip *chip, int output, int brightness);
void set_now(struct chip *chip, int output, int brightness);
void blink(struct chip *chip, int output, int on_ms, int off_ms);

struct sim_light light(struct chip *chip, int output);
int duty(struct chip *chip, int output);
__u64 lit(struct chip *chip);
__u64 lit_asleep(struct chip *chip);
bool becomes(struct chip *chip, int output, int wanted_duty, unsigned int ms);
int reg(struct chip *chip, int address);
int bytes_written(struct chip *chip);
size_t trace(struct chip *chip, const struct sim_event **events);
bool ends_moment(const struct sim_event *events, size_t index, size_t count);
struct history history(struct chip *chip, int output);

/* gpio.c */
const char *gpiochip(struct chip *chip);
int gpio_count(struct chip *chip);
const char *gpio_name(struct chip *chip, int line);
int gpio_request(struct chip *chip, int first, __u64 lines, __u64 flags, __u64 values);
int gpio_output(struct chip *chip, __u64 lines, __u64 values);
int gpio_input(struct chip *chip, __u64 lines);
int gpio_set(int fd, __u64 mask, __u64 values);
int gpio_get(int fd, __u64 mask);

/* keys.c */
const char *event_device(const char *sysfs);
int keys_open(const char *sysfs);
const char *keys_read(int fd);
int keys_down(int fd);

/* modules.c */
void use_max6959(bool mainline);

/* display.c */
const char *linedisp(struct chip *chip, const char *file);
int glyph(char c);
const char *shown(struct chip *chip);

#endif /* __BOARD_H */
