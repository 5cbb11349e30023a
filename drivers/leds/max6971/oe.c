// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OE pin of a MAX6971 chain, on a GPIO or on a PWM.
 */
