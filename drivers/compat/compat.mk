# SPDX-License-Identifier: GPL-2.0-only
# Finds out what the kernel has, and includes compat.h ahead of max69xx-objects.
# max69xx-probe-dirs may name more directories of probes.

max69xx-probe-dirs += drivers/compat/probes
max69xx-probes := $(patsubst $(max69xx-src)/%.c,%.h, \
	$(wildcard $(max69xx-probe-dirs:%=$(max69xx-src)/%/*.c)))
max69xx-features := drivers/compat/features.h

# The kernel's name is part of the command, so that another kernel probes afresh.
quiet_cmd_max69xx_probe = PROBE   $(notdir $*)
      cmd_max69xx_probe = : $(KERNELRELEASE) $(abspath $(objtree)); mkdir -p $(@D); \
	if $(CC) $(filter-out -Werror -Wp$(comma)-MMD%,$(c_flags)) -fsyntax-only \
		-Werror=incompatible-pointer-types $< 2>$(@:.h=.log); \
	then echo "$(pound)define HAVE_$$(echo $(notdir $*) | tr a-z A-Z)"; fi >$@

# Left alone if it is the same, as every object depends on it.
quiet_cmd_max69xx_features = GEN     $@
      cmd_max69xx_features = cat $(real-prereqs) | cmp -s - $@ || cat $(real-prereqs) >$@

$(addprefix $(obj)/,$(max69xx-probes)): $(obj)/%.h: $(max69xx-src)/%.c \
		$(objtree)/include/generated/autoconf.h FORCE
	$(call if_changed,max69xx_probe)

$(obj)/$(max69xx-features): $(addprefix $(obj)/,$(max69xx-probes)) FORCE
	$(call if_changed,max69xx_features)

$(addprefix $(obj)/,$(max69xx-objects)): $(obj)/$(max69xx-features)

$(foreach object,$(max69xx-objects),$(eval CFLAGS_$(object) := \
	-include $(obj)/$(max69xx-features) -include $(max69xx-src)/drivers/compat/compat.h \
	$(CFLAGS_$(object))))
CFLAGS_drivers/leds/max69xx/gpio.o += -include $(max69xx-src)/drivers/compat/gpio-chip.h
CFLAGS_drivers/auxdisplay/max69xx/files.o += -include $(max69xx-src)/drivers/compat/bin-attribute.h

# The first object of each module carries its version.
ifneq ($(KBUILD_EXTMOD),)
max69xx-version := $(shell sed -n 's/^PACKAGE_VERSION=//p' $(max69xx-src)/dkms.conf)
$(foreach object,$(filter drivers/%,$(foreach module,$(obj-m:.o=),$(firstword $($(module)-y)))), \
	$(eval CFLAGS_$(object) += -DMAX69XX_VERSION='$(max69xx-version)'))
endif

targets += $(max69xx-probes) $(max69xx-features)
clean-files += $(max69xx-probes:.h=.log)
