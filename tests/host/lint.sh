#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The linters on everything, and the type checkers on the sources.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"

source=$("$TOP/scripts/kernel-source.sh")
cd "$TOP"

# Prints the project's files whose names match one of the patterns, each with a NUL. What
# earlier releases left in tests/release/ could not be mended.
files() {
	local pattern tests=()

	for pattern; do
		tests+=(-o -name "$pattern")
	done
	find Documentation drivers dts include scripts tests tools Kconfig -type f \
		! -name features.h ! -path '*/probes/*.h' ! -path 'tests/release/*/*' \
		\( -false "${tests[@]}" \) -print0
}

# checkpatch PATH-PATTERN
# It is shown no repository, in which it would leave a cache file.
checkpatch() {
	files '*.[ch]' '*.dts[oi]' '*.yaml' '*.rst' Kconfig | grep -z "^$1" |
		GIT_DIR=/nonexistent xargs -0 "$source/scripts/checkpatch.pl" --strict --no-tree \
			--terse --no-summary --show-types --file
}

# The parts of max69xx-check share their variables, so they are checked in the joined file.
shell_scripts() {
	files '*.sh' | grep -zv '^tools/max69xx-check[.]src/' |
		xargs -0 shellcheck -x -P "$TOP/scripts" .ci/run dkms.conf \
			tests/guest/kunit tools/board/guest/* tools/max69xx-check debian/*.p[or]*
}

python_types() {
	files '*.py' | grep -zE '^(tools/|Documentation/|tests/coverage)' |
		xargs -0 /usr/bin/mypy --strict --cache-dir=/dev/null --scripts-are-modules \
			tools/max69xx-show
}

static_checks() {
	local kernel objects=$WORK/lint output

	# Debian 12's sparse is too old for kernels after 6.12, so SERIES has no say here.
	if [ "$GUEST" = uml ]; then
		kernel=$("$TOP/tools/board/uml-kernel.sh")
		KMAKE=(make -C "$kernel" ARCH=um PAHOLE=none)
	else
		kernel=$("$TOP/scripts/stock-kernel.sh" 6.12 arm64)
		stock_kmake "$kernel" arm64
	fi
	lock "$objects"
	rm -rf "$objects"
	mirror_sources "$objects"
	output=$("${KMAKE[@]}" M="$objects" W=1 C=1 modules 2>&1) ||
		output+=$'\nerror: the build failed'
	grep -q 'CHECK .*max6971/spi.c' <<<"$output"
	! grep -iE 'warning|error' <<<"$output"
}

versions_agree() {
	grep -qF "max69xx ($(project_version)) " <(head -n 1 debian/changelog)
	[ "$(tools/max69xx-check --version)" = "max69xx-check $(project_version)" ]
}

no_version_tests() {
	! grep -rnE 'LINUX_VERSION_CODE|KERNEL_VERSION\(' drivers include &&
		! grep -rn HAVE_ drivers/leds drivers/auxdisplay include --include='*.[ch]'
}

no_chained_errors() {
	! grep -rn '?:$' drivers include --include='*.[ch]'
}

# After the build of static_checks. Only the sanitizers' hooks and memset() may be called.
encoders_are_pure() {
	local objects=("$WORK"/lint/drivers/*/*/encode.o)

	[ ${#objects[@]} -eq "$(project_modules | grep -cE 'max[0-9]{4}')" ]
	! nm "${objects[@]}" | grep -E ' [Ub] ' |
		grep -vE ' U (__[a-z]*san_|__sw_hweight|__stack_chk|__fortify|_?find_|_*mem|.*_bits?$)'
}

# has_no_circle OBJECTS FOLDER...
# Pairs each C file in the folders with the files whose symbols it uses, and lets tsort look for
# a circle. OBJECTS is the top of a build that has compiled those files.
has_no_circle() {
	local top=$1 sources calls
	shift

	mapfile -t sources < <(find "$@" -maxdepth 1 -name '*.c')
	calls=$(env -C "$top" nm -A -g "${sources[@]/%.c/.o}" | awk '
		{ sub(/:.*/, "", $1) }
		$(NF - 1) == "U" { uses[$1 " " $NF]; next }
		{ home[$NF] = $1 }
		END { for (use in uses) { split(use, u); if (u[2] in home) print u[1], home[u[2]] } }')
	[ -n "$calls" ]
	tsort <<<"$calls"
}

check "checkpatch: drivers" checkpatch '\(drivers/[^c]\|include\|Kconfig\)'
check "checkpatch: compat layer" checkpatch drivers/compat
check "checkpatch: bindings, manual and overlays" checkpatch '\(Documentation\|dts\)'
check "checkpatch: tools" checkpatch tools
check "checkpatch: tests" checkpatch tests
check shellcheck shell_scripts
check flake8 /usr/bin/flake8 Documentation tests tools tools/max69xx-show
check mypy python_types
check "sparse and W=1" static_checks
check "each encode.c is pure" encoders_are_pure
check "no file of the core is in a circle" has_no_circle "$WORK/lint" drivers/leds/max69xx
# test.sh builds the guest's programs and modules before it starts any suite.
check "nor is a file of panel" has_no_circle "$(guest_dir tests)/objects" tools/board/{panel,lib}
check "nor a file of the simulated board" has_no_circle "$(guest_dir tests)/objects" tools/board/sim
check "each step has a check of its own" no_chained_errors
check "the package, DKMS and max69xx-check have one version" versions_agree
check "the sources do not ask which kernel it is" no_version_tests
