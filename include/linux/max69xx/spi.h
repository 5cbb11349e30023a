/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Helpers for the SPI chips. All of them are chains of shift registers, and use SPI mode 0.
 */

#ifndef __LINUX_MAX69XX_SPI_H
#define __LINUX_MAX69XX_SPI_H

#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#define MAX69XX_CHAIN	"#daisy-chained-devices"

/*
 * The SPI properties, for max69xx_ops.properties. The properties for the SPI mode and the
 * bit order are left out, because the chip fixes both.
 */
#define MAX69XX_SPI_PROPERTIES								\
	MAX69XX_CHAIN, "spi-max-frequency", "spi-cs-high", "spi-cs-setup-delay-ns",	\
	"spi-cs-hold-delay-ns", "spi-cs-inactive-delay-ns", "spi-rx-bus-width",		\
	"spi-tx-bus-width", "spi-rx-delay-us", "spi-tx-delay-us", "spi-3wire",		\
	"rx-sample-delay-ns"

/* Return: 0, or a logged error. */
static inline int max69xx_spi_setup(struct spi_device *spi, u32 default_hz, u32 max_hz)
{
	u32 described = 0;
	int ret;

	/* Without the property, max_speed_hz holds the controller's highest rate. */
	device_property_read_u32(&spi->dev, "spi-max-frequency", &described);
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, described ? max_hz : default_hz);
	spi->mode &= ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	spi->bits_per_word = BITS_PER_BYTE;

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up the SPI bus\n");

	return 0;
}

/* Fills @message with @size bytes, in as many of @transfers as the controller needs. */
static inline void max69xx_spi_message(struct spi_device *spi, struct spi_message *message,
				       struct spi_transfer *transfers, const u8 *tx, u8 *rx,
				       size_t size)
{
	size_t piece = spi_max_transfer_size(spi), done;

	spi_message_init(message);
	for (done = 0; done < size; done += transfers->len, transfers++) {
		*transfers = (struct spi_transfer){
			.tx_buf = tx + done,
			.rx_buf = rx ? rx + done : NULL,
			.len = min(size - done, piece),
		};
		spi_message_add_tail(transfers, message);
	}
}

#endif /* __LINUX_MAX69XX_SPI_H */
