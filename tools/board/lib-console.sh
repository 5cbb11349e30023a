# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Runs a job in a guest for "make demo" and "make shell", and shows the guest's console. The
# user sees what the job prints, but not the kernel's messages at power-off or at a panic.

# describe_terminal JOB
describe_terminal() {
	[[ -t 1 && ${TERM:-dumb} != dumb && -z ${NO_COLOR:-} ]] || touch "$1/plain"
	[ ! -t 1 ] || { stty size >"$1/size" <&3; } 3>&1
}

# Passes the console on once the board is up. What came before is shown only then.
after_boot() {
	local line held=''

	while IFS= read -r line; do
		if [[ $line == "$GUEST_UP"* ]]; then
			printf '%s' "$held"
			exec cat
		fi
		held+=$line$'\n'
	done
}

# Passes on what the job prints, which need not end with a newline, and reads past the rest.
until_the_end() {
	sed -un -e 's/\r$//' \
		-e "/$GUEST_DONE [0-9]*[.]\$\|\[[ 0-9.]*\] \(Kernel panic\|reboot:\).*/ {
			s///; /./p; :rest; n; b rest
		}" -e p
}

# job_status JOB
# Prints the status of a job that has been run, or says how its guest died.
job_status() {
	local log

	sed -n "s/.*$GUEST_DONE \([0-9]*\)[.]\r\?\$/\1/p" "$1.log" | tail -n 1 | grep . && return
	log=$(mktemp "$CACHE/guest-XXXXXX.log")
	cp "$1.log" "$log"
	die "$(guest_obituary "$log")"
}

# run_job JOB SECONDS WHAT
# Ends this script with the job's status, if that is not 0.
run_job() {
	local status

	guest_boot "$1" live "$2" </dev/null 2>&1 | tee "$1.log" | after_boot | until_the_end || true
	status=$(LC_ALL=C job_status "$1")
	[ "$status" -ne 0 ] || return 0
	say "error: $3 failed with status $status"
	exit "$status"
}

# attend_job JOB
# Connects the terminal on the standard input to the guest.
attend_job() {
	local keyboard=/dev/tty

	# Opened anew: a guest makes its input non-blocking, and our output would share that.
	(: <"$keyboard") 2>/dev/null || keyboard=/dev/stdin
	guest_boot "$1" shell 0 <"$keyboard" 2>&1 | tee "$1.log" | after_boot || true
	stty sane
	LC_ALL=C job_status "$1" >/dev/null
}
