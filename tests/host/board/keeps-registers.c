// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two threads take turns, each with a value of its own in the upper half of an AVX register.
 */

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>

static void *hold(void *letter)
{
	char before[32], after[32];
	long call;
	int turn;

	memset(before, *(char *)letter, sizeof(before));
	for (turn = 0; turn < 200; turn++) {
		call = SYS_sched_yield;
		asm volatile("vmovdqu %2, %%ymm7; syscall; vmovdqu %%ymm7, %1"
			     : "+a" (call), "=m" (after) : "m" (before) : "rcx", "r11", "xmm7");
		if (memcmp(before, after, sizeof(before)))
			return letter;
	}

	return NULL;
}

int main(void)
{
	pthread_t other;
	void *lost;

	/* An older processor has no such half to lose. */
	if (!__builtin_cpu_supports("avx"))
		return 0;

	return pthread_create(&other, NULL, hold, "a") || hold("b") ||
	       pthread_join(other, &lost) || lost;
}
