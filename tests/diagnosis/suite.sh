# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# max69xx-check, on boards that are right and on boards with each fault that it names.

DIAGNOSIS=$TOP/tests/diagnosis

the_tool_is_joined_from_its_parts() {
	"$TOP/scripts/join-check.sh" "$RESULTS/joined"
	diff -u "$TOP/tools/max69xx-check" "$RESULTS/joined" ||
		die "tools/max69xx-check is not what its parts give; run scripts/join-check.sh"
}

the_tool_runs_through_a_link() {
	ln -s "$TOP/tools/max69xx-check" "$RESULTS/link"
	[ "$(env -C / "$RESULTS/link" --version)" = "max69xx-check $(project_version)" ]
}

# Prints each compatible with the chip that its binding is named after.
bound_parts() {
	local binding

	for binding in "$TOP/$BINDINGS"/*/maxim,max[0-9][0-9][0-9][0-9].yaml; do
		sed -n '/^  compatible:/,/^$/p' "$binding" | sed 's/#.*//' |
			grep -oE '[a-z]+,[a-z0-9]+' | sed "s/^/$(basename "${binding##*,}" .yaml) /"
	done | sort -u
}

known_parts() {
	sed -n "/^PARTS='/,/'$/p" "$TOP/tools/max69xx-check" | sed "s/PARTS=//; s/'//; s/^leds-//" |
		awk '{ for (i = 2; i <= NF; i++) print $1, $i }' | sort
}

the_tool_knows_every_part() {
	[ "$(bound_parts | wc -l)" -ge 13 ]
	diff <(bound_parts) <(known_parts)
}

# The compiler holds each name against the kernel's header.
the_tool_names_keys_rightly() {
	local KEYS word code

	eval "$(sed -n "/^KEYS='/,/'$/p" "$TOP/tools/max69xx-check")"
	[ -n "$KEYS" ]
	for word in $KEYS; do
		case $word in
		@*) code=${word#@} ;;
		*) echo "_Static_assert(KEY_$word == $((code++)), \"$word\");" ;;
		esac
	done | "${CROSS}gcc" -fsyntax-only -include linux/input-event-codes.h -x c -
}

# A Raspberry Pi has these in place of busybox. Only User-Mode Linux can run the host's.
add_debians_programs() {
	local programs

	mkdir "$1/debian"
	mapfile -t programs < <(type -P dash awk cat dd dmesg find grep mktemp mv od rm sed sleep sort \
		tail tr uname wc)
	cp -L "${programs[@]}" "$1/debian"
	ldd "${programs[@]}" | sed -n 's|^\t.* => \(/[^ ]*\) .*|\1|p' | sort -u |
		xargs cp -L -t "$1/debian"
}

# diagnose SCRIPT OVERLAY...
diagnose() {
	local script=$1 job
	shift

	job=$(guest_job "diagnosis-$script" "$@")
	cp "$TOP/tools/max69xx-check" "$DIAGNOSIS"/{lib,lib-walk,"$script"}.sh "$job"
	[ "$GUEST" != uml ] || add_debians_programs "$job"
	run_in_guest "$job" "sh /job/$script.sh"
}

diagnosis_suite() {
	check "the tool is joined from its present parts" the_tool_is_joined_from_its_parts
	check "it runs through a link, from another folder" the_tool_runs_through_a_link
	check "the tool knows each compatible of the bindings" the_tool_knows_every_part
	check "and the kernel's names of keys" the_tool_names_keys_rightly
	diagnose bare
	diagnose described "$DIAGNOSIS/described.dtso"
	diagnose running "$DIAGNOSIS/running.dtso"
	diagnose walk "$DIAGNOSIS/walk.dtso"
	diagnose zones "$DIAGNOSIS/zones.dtso"
}
