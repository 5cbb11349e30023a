# SPDX-License-Identifier: GPL-2.0-only

include $(BR2_EXTERNAL_MAX69XX_PATH)/package/max69xx/max69xx.mk
