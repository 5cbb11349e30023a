// SPDX-License-Identifier: GPL-2.0-only

#include <linux/nvmem-provider.h>

size_t probe = offsetof(struct nvmem_config, no_of_node);
