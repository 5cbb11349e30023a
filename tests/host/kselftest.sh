#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# tests/selftests works as a kselftest folder: on the host, which has no simulated board, and
# installed on that board.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tests/host/lib-user.sh"
# It chooses the guest that runs this host's programs.
. "$TOP/tools/board/lib-guest.sh"

need "for the kselftests" gcc:gcc make:make libc6-dev:/usr/include/stdio.h rsync:rsync perl:perl
KERNELS_OWN=$("$TOP/scripts/kernel-source.sh")/tools/testing/selftests
OUTPUT=$WORK/kselftest
INSTALLED=$RESULTS/installed
# Every program but inventory.
PROGRAMS=$(($(printf '%s\n' "$TOP"/tests/selftests/*.c | wc -l) - 1))
REASON='SKIP needs root on the simulated board'

lock "$OUTPUT"
cd "$RESULTS"

selftests_make() {
	make -s -j"$JOBS" -C "$TOP/tests/selftests" OUTPUT="$OUTPUT" "$@"
}

# skips_every_program COMMAND...
skips_every_program() {
	"$@" 2>&1 | tee log
	[ "$(grep -cE '^ok [0-9]+ selftests: .* # SKIP$' log)" -eq "$PROGRAMS" ]
	[ "$(grep -c "$REASON" log)" -eq "$PROGRAMS" ]
	says "timeout" "to $(sed -n 's/^timeout=//p' "$TOP/tests/selftests/settings")" <log
}

# lib.mk installs one collection. The kernel's own Makefile would add the runner and the list.
installs() {
	selftests_make INSTALL_PATH="$INSTALLED/max69xx" install
	ls "$INSTALLED"/max69xx/{config,settings,max6964,inventory}
	cp -r "$KERNELS_OWN"/{run_kselftest.sh,kselftest} "$INSTALLED"
	selftests_make COLLECTION=max69xx emit_tests >"$INSTALLED/kselftest-list.txt"
}

make_test_fails_a_skip() {
	# shellcheck disable=SC2016
	! bash -c '. "$0/scripts/lib.sh"; . "$0/tests/lib-tally.sh"; start_suite host "$1"; report' \
		"$TOP" "$INSTALLED/max69xx/max6964" >totals || die "it succeeded"
	says '0 passed, 1 failed' "$REASON" <totals
}

passes_on_the_board() {
	local run='/share/run_kselftest.sh -t max69xx:slips'

	user_make shell GUEST="$GUEST" OVERLAY="$TOP/tests/selftests/slips.dtso" \
		SHARE="$INSTALLED" RUN="$run" | tr -d '\r' | tee log
	grep -x 'ok 1 selftests: max69xx: slips' log
	grep -E 'Totals: pass:[1-9][0-9]* fail:0 .*skip:0' log
}

the_test_kernel_has_the_config() {
	! grep -vxFf "$TOP/tools/board/uml.config" "$TOP/tests/selftests/config"
}

suite() {
	check "run_tests skips without the board" skips_every_program selftests_make run_tests
	check "install" installs
	check "run_kselftest.sh skips too" skips_every_program "$INSTALLED/run_kselftest.sh"
	check "make test counts that skip as a failure" make_test_fails_a_skip
	check "run_kselftest.sh passes on the board" passes_on_the_board
	check "the test kernel has every option of config" the_test_kernel_has_the_config
}

start_suite kselftest suite
report
