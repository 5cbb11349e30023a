# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# For the suites that type what a user would.

unset SUITE OVERLAY SHARE RUN

# says TEXT...
# Succeeds if its input has each TEXT.
says() {
	local output text

	output=$(cat)
	echo "$output"
	for text; do
		grep -qF -- "$text" <<<"$output" || die "it does not say: $text"
	done
}

user_make() {
	timeout 900 make -s -C "$TOP" "$@" 2>&1
}

# refuses TEXT MAKE-ARGUMENT...
refuses() {
	local text=$1
	shift

	! user_make "$@" >refusal </dev/null || die "it succeeded"
	says "$text" <refusal
}

# overlay FILE BODY
overlay() {
	printf '/dts-v1/;\n/plugin/;\n%s\n' "$2" >"$1"
}
