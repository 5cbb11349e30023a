// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preloaded into User-Mode Linux, this plays a host whose processor has REGISTER_BYTES of
 * extended state. Such a host refuses to load less than all of it.
 */

#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/uio.h>

#include <linux/ptrace.h>

long ptrace(int request, int pid, void *address, void *data)
{
	typeof(ptrace) *real = dlsym(RTLD_NEXT, __func__);
	const struct iovec *registers = data;

	if (request == PTRACE_SETREGSET && (long)address == NT_X86_XSTATE &&
	    registers->iov_len < REGISTER_BYTES) {
		errno = EFAULT;
		return -1;
	}

	return real(request, pid, address, data);
}
