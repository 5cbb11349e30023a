/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The library through which "panel" and the tests use the simulated chips from user space.
 * On an error, a function prints the cause and ends the process. Only the functions named
 * try_*() return the error.
 */

#ifndef __CHIPS_H
#define __CHIPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdnoreturn.h>

#include "abi.h"

#define BOARD		"/sys/kernel/debug/" SIM_DEBUGFS
#define MAX_OUTPUTS	8192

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

enum family { FAMILY_MAX6964, FAMILY_MAX6946, FAMILY_MAX6959, FAMILY_MAX7219, FAMILY_MAX6971 };

struct chip {
	char dir[64];
	char node[64];
	char part[16];
	char bus[4];
	char device[32];
	char sysfs[96];
	enum family family;
	const char *driver;
	int outputs;
	int full;
	int control;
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

/* chips.c */
struct chip *chip_at(int index);
__printf(2, 3) int try_sim(struct chip *chip, const char *fmt, ...);
__printf(2, 3) void sim(struct chip *chip, const char *fmt, ...);
void settle(void);
const char *attr(struct chip *chip, const char *file);
bool is_bound(struct chip *chip);
void look(struct chip *chip, const char *file, struct sim_light *lights);
struct sim_stats stats(struct chip *chip);

#endif /* __CHIPS_H */
