// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SPI bus and the LE pin of a MAX6971 chain: rate, timing, and controllers that
 * cannot send a frame in one piece.
 */
