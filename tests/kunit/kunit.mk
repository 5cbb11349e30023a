# SPDX-License-Identifier: GPL-2.0-only
# The KUnit suites: every C file of this folder.

obj-$(CONFIG_MAX69XX_KUNIT_TEST) += max69xx-kunit.o
max69xx-kunit-y := $(call max69xx-objects-in,tests/kunit)
max69xx-objects += $(max69xx-kunit-y)

# A suite includes the driver's source files that it tests, and so has a copy of their
# functions. Make each copy local to its suite and do not export it, so that it cannot clash
# with a built-in driver or with another suite. objcopy cannot change the objects of LTO.
$(addprefix $(obj)/,$(max69xx-kunit-y)): private cmd_cc_o_c += ; \
	$(OBJCOPY) --wildcard --localize-symbol='max[0-9]*' $@
$(foreach object,$(max69xx-kunit-y),$(eval CFLAGS_$(object) += -D__DISABLE_EXPORTS) \
	$(eval CFLAGS_REMOVE_$(object) += $(CC_FLAGS_LTO)))
