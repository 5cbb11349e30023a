/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The test board from user space. A helper that cannot do its job says why and
 * ends the process, which fails the test that called it.
 */

#ifndef __BOARD_H
#define __BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdnoreturn.h>

#include "abi.h"

#define BOARD		"/sys/kernel/debug/" SIM_DEBUGFS
#define MAX_OUTPUTS	8192
/* In place of an output, where an LED is meant. */
#define DIMMER		(-1)

#define MS		1000000ULL

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif
#ifndef BIT
#define BIT(n) (1ULL << (n))
#endif
#ifndef __printf
#define ATTRIBUTE(what) __attribute__((what))
#define __printf(a, b) ATTRIBUTE(format(printf, a, b))
#endif

struct chip {
	char dir[64];
	char node[64];
	char part[16];
	char bus[4];
	char device[32];
	char sysfs[96];
	int outputs;
	int full;
	int control;
};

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

/* files.c */
__printf(1, 2) noreturn void die(const char *fmt, ...);
__printf(1, 2) const char *text(const char *fmt, ...);
void copy_text(char *to, size_t size, const char *from);
int try_write(const char *path, const void *data, size_t size);
__printf(2, 3) int try_put(const char *path, const char *fmt, ...);
__printf(2, 3) void put(const char *path, const char *fmt, ...);
size_t get_bytes(const char *path, void *data, size_t size);
const char *get(const char *path);
int get_int(const char *path);
bool exists(const char *path);
const char *find_path(const char *pattern);
int count_paths(const char *pattern);
__u64 now_ns(void);
void sleep_until(__u64 ns);
void sleep_ms(unsigned int ms);
bool real_time(void);
void seed(__u64 value);
unsigned int pick(unsigned int count);
unsigned int setting(const char *name, unsigned int fallback);
void log_skip(void);
const char *log_read(void);

/* board.c */
struct chip *chip_at(int index);
struct chip *chip_named(const char *node);
__printf(2, 3) int try_sim(struct chip *chip, const char *fmt, ...);
__printf(2, 3) void sim(struct chip *chip, const char *fmt, ...);
void settle(void);
void clear(struct chip *chip);
const char *driver_of(struct chip *chip);
bool is_bound(struct chip *chip);
int try_bind(struct chip *chip);
void bind_chip(struct chip *chip);
void unbind_chip(struct chip *chip);
struct chip *powered(const char *node);
struct chip *fresh(const char *node);
bool suspend(unsigned int alarm_ms);

const char *attr(struct chip *chip, const char *file);
const char *led(struct chip *chip, int output, const char *file);
void set(struct chip *chip, int output, int brightness);
void set_now(struct chip *chip, int output, int brightness);
void blink(struct chip *chip, int output, int on_ms, int off_ms);

void look(struct chip *chip, const char *file, struct sim_light *lights);
struct sim_light light(struct chip *chip, int output);
int duty(struct chip *chip, int output);
__u64 lit(struct chip *chip);
__u64 lit_asleep(struct chip *chip);
bool becomes(struct chip *chip, int output, int wanted_duty, unsigned int ms);
int reg(struct chip *chip, int address);
struct sim_stats stats(struct chip *chip);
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
