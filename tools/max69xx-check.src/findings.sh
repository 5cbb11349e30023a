# SPDX-License-Identifier: GPL-2.0-only
#
# Collects the findings about one chip, and prints them under a verdict.

# note LINE...
# Adds lines to the findings about the current chip.
note() {
	local line

	for line; do
		findings="$findings  $line$NL"
	done
}

# fault CAUSE NEXT-STEP...
# Adds a fault to the findings, with the lines that tell the user what to do.
fault() {
	local step

	faulty=yes
	note "Cause: $1"
	shift
	note "Next:  $1"
	shift
	for step; do
		note "       $step"
	done
}

# conclude SUBJECT VERDICT
# Prints the verdict and the findings, and clears the findings for the next chip.
conclude() {
	printf '%s: %s\n%s' "$1" "$2" "$findings"
	[ -z "$faulty" ] || status=1
	findings='' faulty=''
}
