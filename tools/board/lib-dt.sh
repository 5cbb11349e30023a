# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Functions that build the test board's device tree, and the schema with which dt-validate
# checks a tree against our bindings. Set DT_INCLUDE to a kernel's include directory first.

. "$TOP/tools/board/lib-overlay.sh"

# board_tree BASE OUTPUT OVERLAY...
# Puts the test board, and then each overlay, on the tree BASE (or on an empty one).
# What an overlay expects of another board gets a stand-in.
board_tree() {
	local base=$1 output=$2 overlay blob foreign=()
	shift 2

	if [ -n "$base" ]; then
		cp "$base" "$output"
	else
		dtc -q -O dtb -o "$output" - <<<'/dts-v1/; / { model = "max69xx test board";
			compatible = "max69xx,sim"; #address-cells = <1>; #size-cells = <1>; };'
	fi

	for overlay in "$TOP/tools/board/sim/board.dtso" "$@"; do
		blob=$output.${#foreign[@]}.dtbo
		compile_overlay "$overlay" "$blob" ${DTC_QUIET:+-q}
		grep -aq __overlay__ "$blob" || ! fdtget "$blob" / '#address-cells' &>/dev/null ||
			die "$overlay is a board's whole tree, which only \"make check\" takes; an" \
				"overlay must begin with \"/dts-v1/; /plugin/;\""
		if [ ${#foreign[@]} -gt 0 ] ||
			! fdtoverlay -i "$output" -o "$output" "$blob" 2>/dev/null; then
			foreign+=("$overlay" "$blob")
		fi
	done
	[ ${#foreign[@]} -eq 0 ] ||
		/usr/bin/python3 -B "$TOP/tools/check/stand_ins.py" "$output" "${foreign[@]}" ||
		exit
}

# without_pin_control TREE
# The board has no pin controller, for which a device with pins would wait for ever.
without_pin_control() {
	# dtc writes the strings "a", "12" as "a\012", which it would read back as one.
	dtc -q -I dtb -O dts "$1" | sed '/^[[:space:]]*pinctrl-/d; s/\\\\/\\x5c/g; s/\\0/\\x00/g' |
		dtc -q -O dtb -o "$1.new" -
	mv "$1.new" "$1"
}

BINDINGS=Documentation/devicetree/bindings

# Copies the kernel's bindings that those in DIR refer to, until none is missing.
copy_referred_bindings() {
	local kernel=$1 dir=$2 file target copied=

	while IFS=: read -r file _ target; do
		target=${target//[\" ]/}
		case $target in
		/schemas/*) target=${target#/schemas/} ;;
		*) target=$(realpath -m --relative-to="$dir" "$(dirname "$file")/$target") ;;
		esac
		[[ -e $kernel/$target && ! -e $dir/$target ]] || continue
		install -D -m 644 "$kernel/$target" "$dir/$target"
		copied=1
	done < <(grep -ro '[$]ref: [^#]*[.]yaml' "$dir")
	[ -z "$copied" ] || copy_referred_bindings "$kernel" "$dir"
}

# Prints the path of a schema made of our bindings and the kernel's that they refer
# to. Its sources are in the directory "bindings" beside it.
processed_schema() {
	local kernel dir=$WORK/schema complaints

	kernel=$("$TOP/scripts/kernel-source.sh")/$BINDINGS
	lock "$dir"
	if [ ! -e "$dir/all.json" ] || [ -n "$(find "$TOP/$BINDINGS" -newer "$dir/all.json")" ]; then
		rm -rf "$dir"
		mkdir -p "$dir"
		cp -r "$TOP/$BINDINGS" "$dir"
		copy_referred_bindings "$kernel" "$dir/bindings"
		# It would leave a faulty binding out, and succeed.
		complaints=$(dt-mk-schema -j "$dir/bindings" 2>&1 >"$dir/all.part")
		[[ $complaints != *maxim,* ]] || die "$complaints"
		mv "$dir/all.part" "$dir/all.json"
	fi
	echo "$dir/all.json"
}
