# SPDX-License-Identifier: GPL-2.0-only
# Stands in for a kernel's headers, and takes a second. Each module has only a version, and
# a description that tells which source it is from. With a file "broken" here, it fails.

MODULES = $(shell bash -c '. $(M)/dkms.conf; echo $${BUILT_MODULE_NAME[@]}')
version = $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(M)/dkms.conf)
mark = $(shell cat $(M)/include/mark)

modules:
	@test ! -e broken || { echo "this is why $(KERNELRELEASE) fails"; exit 1; }
	printf '.section .modinfo, "a"\n.asciz "version=%s", "description=%s"\n' \
		'$(version)' '$(mark)' | as -o $(M)/module.o
	for module in $(MODULES); do cp $(M)/module.o $(M)/$$module.ko; done

clean:
