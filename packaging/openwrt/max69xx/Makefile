# SPDX-License-Identifier: GPL-2.0-only

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

PKG_NAME:=max69xx
PKG_VERSION:=0.4.0
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_LICENSE_FILES:=LICENSE

include $(INCLUDE_DIR)/package.mk

# The source is the checkout that this feed is in.
MAX69XX_SOURCE:=$(CURDIR)/../../..
MAX69XX_MODULES:=$(shell bash -c '. $(MAX69XX_SOURCE)/dkms.conf; echo $${BUILT_MODULE_NAME[@]}')

define KernelPackage/max69xx
  SUBMENU:=LED modules
  TITLE:=Maxim MAX69xx LED and display chips
  DEPENDS:=+kmod-i2c-core +kmod-regmap-i2c +kmod-input-core
  KCONFIG:=CONFIG_SPI=y CONFIG_SPI_MASTER=y
  FILES:=$(patsubst %,$(PKG_BUILD_DIR)/%.ko,$(MAX69XX_MODULES))
  AUTOLOAD:=$(call AutoProbe,$(filter-out max69xx-%,$(MAX69XX_MODULES)))
endef

define KernelPackage/max69xx/description
  Drivers for Maxim's LED and display chips, and the tool max69xx-check.
endef

define Build/Prepare
	$(MAKE) -C $(MAX69XX_SOURCE) install-source SOURCE_DIR=$(PKG_BUILD_DIR)
	$(CP) $(MAX69XX_SOURCE)/LICENSE $(MAX69XX_SOURCE)/tools/max69xx-check $(PKG_BUILD_DIR)
endef

define Build/Compile
	+$(KERNEL_MAKE) $(PKG_JOBS) M=$(PKG_BUILD_DIR) modules
endef

define KernelPackage/max69xx/install
	$(INSTALL_DIR) $(1)/usr/bin
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/max69xx-check $(1)/usr/bin
endef

$(eval $(call KernelPackage,max69xx))
