# SPDX-License-Identifier: GPL-2.0-only

MAX69XX_VERSION = 0.4.0
# The source is the checkout that this tree is in.
MAX69XX_SITE = $(BR2_EXTERNAL_MAX69XX_PATH)/../..
MAX69XX_SITE_METHOD = local
MAX69XX_LICENSE = GPL-2.0
MAX69XX_LICENSE_FILES = LICENSE
# Ahead of the kernel's own modules, one of which is also called max6959.
MAX69XX_MODULE_MAKE_OPTS = INSTALL_MOD_DIR=updates

# REGMAP_I2C cannot be set by itself, so the small LEDS_TLC591XX is there to select it.
define MAX69XX_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_I2C)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_TLC591XX)
endef

define MAX69XX_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/tools/max69xx-check $(TARGET_DIR)/usr/bin/max69xx-check
endef

$(eval $(kernel-module))
$(eval $(generic-package))
