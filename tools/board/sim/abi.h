/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The formats of the simulated board's binary files in debugfs. Both the board's module and
 * the programs that read those files include this header.
 */

#ifndef __SIM_ABI_H
#define __SIM_ABI_H

#include <linux/types.h>

#define SIM_DEBUGFS		"max69xx-sim"
#define SIM_NUM_REGS		256
#define SIM_NUM_KEYS		8
#define SIM_TRACE_EVENTS	262144

/* The MAX6946's currents are in units of 1.25 mA. Its logic low has no bound. */
#define SIM_UNIT_MICROAMP	1250
#define SIM_UNREGULATED		255

/* The MAX6959's last output is the IRQ/SEG9 pin, which counts as lit while low. */
#define SIM_IRQ_OUTPUT		36

/**
 * struct sim_light - what one output shows
 * @duty: the time that it sinks current, out of the chip's full duty
 * @amount: the current meanwhile; 1 where software has no say in it
 */
struct sim_light {
	__u16 duty;
	__u16 amount;
};

/**
 * struct sim_event - a change of one output
 * @ns: when, on the monotonic clock
 * @moment: changes with the same number were simultaneous. Those with 0 are the
 *	outputs that were lit when the trace began.
 * @output: which output
 * @light: what it shows from then on
 */
struct sim_event {
	__u64 ns;
	__u32 moment;
	__u32 output;
	struct sim_light light;
};

/**
 * struct sim_stats - counters since the "clear" command
 * @transfers: transactions with the chip, failed ones too
 * @bytes: their bytes, address bytes included
 * @writes: the transactions that carried data to the chip
 * @reads: the transactions that read from it, such as a look for a reset
 * @read_bytes: their bytes
 * @first_ns: when the first transaction began
 * @last_ns: when the last one ended
 * @busy_ns: the time that they took, from the controller's start to its return
 * @hz: the clock rate of the last SPI transfer
 * @latches: pulses on LE, or rising edges of LOAD
 * @presses: how often each key was debounced
 * @overflow: the trace is not complete
 */
struct sim_stats {
	__u64 transfers;
	__u64 bytes;
	__u64 writes;
	__u64 reads;
	__u64 read_bytes;
	__u64 first_ns;
	__u64 last_ns;
	__u64 busy_ns;
	__u64 hz;
	__u64 latches;
	__u64 presses[SIM_NUM_KEYS];
	__u64 overflow;
};

#endif /* __SIM_ABI_H */
