/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes other kernels look like the newest one, for which the sources are written. Kbuild
 * includes this ahead of each source file.
 *
 * HAVE_NAME is defined if probes/name.c compiles. A version number would not do, as stable
 * and vendor kernels may backport only part of an interface.
 */

#ifndef __MAX69XX_COMPAT_H
#define __MAX69XX_COMPAT_H

#ifndef HAVE_BASELINE
#error "max69xx needs Linux 6.1 or later; see drivers/compat/probes/baseline.log"
#endif

#ifndef HAVE_QUOTED_NAMESPACE
#include <linux/module.h>
/* Include this header before the macros change, as it imports a namespace without quotes. */
#include <linux/pwm.h>

/* These kernels add the quotes to a namespace's name themselves. */
#undef EXPORT_SYMBOL_NS_GPL
#ifdef HAVE_EXPORT_BY_LICENSE
#define EXPORT_SYMBOL_NS_GPL(sym, ns) __EXPORT_SYMBOL(sym, "GPL", ns)
#else
#define EXPORT_SYMBOL_NS_GPL(sym, ns) __EXPORT_SYMBOL(sym, "_gpl", ns)
#endif
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)
#endif

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/property.h>

#ifndef devm_mutex_init
/* This omits mutex_destroy(), which is only a check in kernels that debug their mutexes. */
#define devm_mutex_init(dev, mutex) ({ (void)(dev); mutex_init(mutex); 0; })
#endif

#ifndef fwnode_for_each_available_child_node_scoped
static inline void compat_fwnode_put(struct fwnode_handle **fwnode)
{
	fwnode_handle_put(*fwnode);
}

static inline bool compat_next_child(const struct fwnode_handle *fwnode,
				     struct fwnode_handle **child)
{
	*child = fwnode_get_next_available_child_node(fwnode, *child);

	return *child;
}

/* The second argument names the loop's variable. */
#define fwnode_for_each_available_child_node_scoped(fwnode, ...)				\
	for (struct fwnode_handle *__VA_ARGS__ __attribute__((cleanup(compat_fwnode_put))) =	\
		NULL; compat_next_child(fwnode, &__VA_ARGS__);)
#endif

#ifndef HAVE_GUARD
static inline struct mutex *compat_guard_lock(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void compat_guard_unlock(struct mutex **lock)
{
	mutex_unlock(*lock);
}

/* This replacement for guard() supports only mutexes. */
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"
#define guard(type) \
	struct type *compat_guard __maybe_unused __attribute__((cleanup(compat_guard_unlock))) = \
		compat_guard_lock
#endif

#ifndef HAVE_HRTIMER_SETUP
#include <linux/hrtimer.h>

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef HAVE_I2C_PROBE_WITHOUT_ID
#include <linux/i2c.h>

/* This also renames "probe" members in headers that are included later, which is harmless. */
#define probe probe_new
#endif

#if !defined(HAVE_I2C_GET_MATCH_DATA) && IS_ENABLED(CONFIG_I2C)
#include <linux/i2c.h>
#include <linux/property.h>

static inline const void *i2c_get_match_data(const struct i2c_client *client)
{
	const struct i2c_device_id *id;

	id = i2c_match_id(to_i2c_driver(client->dev.driver)->id_table, client);

	return device_get_match_data(&client->dev) ?: id ? (const void *)id->driver_data : NULL;
}
#endif

#ifndef HAVE_SPI_GET_DEVICE_MATCH_DATA
#include <linux/property.h>
#include <linux/spi/spi.h>

static inline const void *spi_get_device_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}
#endif

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef HAVE_GPIOD_SET_RETURNS
#include <linux/gpio/consumer.h>

#define gpiod_set_value_cansleep(desc, value) (gpiod_set_value_cansleep(desc, value), 0)
#endif

#ifndef HAVE_GPIOD_NONEXCLUSIVE
/* Without this flag, chips can share RST only if gpiolib shares the line by itself. */
#define GPIOD_FLAGS_BIT_NONEXCLUSIVE 0
#endif

#ifdef HAVE_NVMEM_NO_OF_NODE
#include <linux/nvmem-provider.h>

/* These kernels would take the LED nodes for nvmem cells. */
static inline struct nvmem_device *compat_nvmem_register(struct device *dev,
							 struct nvmem_config *config)
{
	config->no_of_node = true;

	return devm_nvmem_register(dev, config);
}

#define devm_nvmem_register compat_nvmem_register
#endif

#ifdef MAX69XX_VERSION
#include <linux/module.h>

/*
 * DKMS installs our max6959 in place of the kernel's own module only because ours has a
 * version and the kernel's has none.
 */
MODULE_VERSION(MAX69XX_VERSION);
#endif

#endif /* __MAX69XX_COMPAT_H */
