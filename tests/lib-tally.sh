# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs suites side by side and counts their results. A suite prints TAP.
# A skipped test or program counts as a failure.

PASSED=0
FAILED=0
declare -A RUNNING=()
RESULTS=$(mktemp -d)

stop_suites() {
	local pid

	for pid in "${!RUNNING[@]}"; do
		kill -- "-$pid" 2>/dev/null || true
	done
	rm -rf "$RESULTS"
}
trap stop_suites EXIT

# check NAME COMMAND...
# One test, for use inside a suite. Its output is shown if it fails.
check() {
	local name=$1 output status
	shift

	# Not in a condition, where the shell would ignore the errors inside the command.
	set +e
	output=$(
		set -e
		"$@" 2>&1
	)
	status=$?
	set -e
	if [ "$status" -eq 0 ]; then
		echo "ok - $name"
	else
		echo "not ok - $name"
		tail -n 80 <<<"$output" | sed 's/^/# /'
	fi
}

finish_one_suite() {
	local pid status=0 name log passed failed

	wait -n -p pid "${!RUNNING[@]}" || status=$?
	name=${RUNNING[$pid]}
	unset "RUNNING[$pid]"
	log=$RESULTS/$name

	passed=$(grep -aE '^ok ' "$log" | grep -acv '# SKIP' || true)
	failed=$(grep -acE '^not ok |^(ok |1[.][.]0 ).*# SKIP' "$log" || true)
	if [ "$failed" -eq 0 ] && { [ "$status" -ne 0 ] || [ "$passed" -eq 0 ]; }; then
		echo "not ok - the suite ended with status $status after $passed tests" >>"$log"
		failed=1
	fi

	if [ -n "$VERBOSE" ]; then
		cat "$log"
	elif [ "$failed" -ne 0 ]; then
		sed -E '/# SKIP/b; /^ok |^# +(RUN|OK) /d' "$log" | tail -n 200
	fi
	printf '%-24s %4d passed, %d failed  (%d s)\n' "$name" "$passed" "$failed" \
		$((SECONDS - $(cat "$log.start")))
	PASSED=$((PASSED + passed))
	FAILED=$((FAILED + failed))
}

# start_suite NAME COMMAND...
start_suite() {
	local name=$1
	shift

	[ ${#RUNNING[@]} -lt "$JOBS" ] || finish_one_suite
	echo "$SECONDS" >"$RESULTS/$name.start"
	# In a process group of its own, so that all of it can be stopped.
	set -m
	(
		trap - EXIT
		"$@"
	) >"$RESULTS/$name" 2>&1 </dev/null &
	set +m
	RUNNING[$!]=$name
}

finish_suites() {
	while [ ${#RUNNING[@]} -gt 0 ]; do
		finish_one_suite
	done
}

report() {
	finish_suites
	echo "$PASSED passed, $FAILED failed"
	[ "$FAILED" -eq 0 ]
}

# add_run TITLE COMMAND...
# Runs a command that does its own counting, by itself, and adds its totals.
add_run() {
	local title=$1 totals
	shift

	finish_suites
	echo "$title:"
	"$@" | tee "$RESULTS/run" | sed -u 's/^/  /' || true
	totals=$(tail -n 1 "$RESULTS/run")
	if [[ $totals =~ ^([0-9]+)\ passed,\ ([0-9]+)\ failed$ ]]; then
		PASSED=$((PASSED + BASH_REMATCH[1]))
		FAILED=$((FAILED + BASH_REMATCH[2]))
	else
		echo "  it did not finish"
		FAILED=$((FAILED + 1))
	fi
}
