# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Functions that compile the overlays which a user names in OVERLAY=. Source
# scripts/lib.sh first, and use them like this:
#
#	split_overlays "$OVERLAY"
#	find_dt_include
#	for overlay in "${OVERLAYS[@]}"; do compile_overlay "$overlay" "$output"; done
#
# An overlay is given as a source file, as a compiled file, or by the name that it has in
# dts/ or dts/examples/. Its parameters follow after commas, as in a Raspberry Pi's
# config.txt. The variable INCLUDE lists more folders in which to look for a source's
# includes, separated by colons.

need "for device trees" device-tree-compiler:fdtoverlay cpp:cpp python3:/usr/bin/python3
# Other systems keep these elsewhere.
PYTHON_MODULES=/usr/lib/python3/dist-packages
[[ -e $PYTHON_MODULES/yaml && -e $PYTHON_MODULES/libfdt.py ]] ||
	/usr/bin/python3 -c 'import libfdt, yaml' 2>/dev/null ||
	need "to read device trees and bindings" "python3-libfdt:$PYTHON_MODULES/libfdt.py" \
		"python3-yaml:$PYTHON_MODULES/yaml"

# Sets DT_INCLUDE to a kernel's include directory, for <dt-bindings/...>, unless it is set.
find_dt_include() {
	local kernel

	[ -z "${DT_INCLUDE:-}" ] || return 0
	if [ -n "${KERNEL_SRC:-}" ]; then
		DT_INCLUDE=$("$TOP/scripts/kernel-source.sh")/include
	else
		kernel=$("$TOP/scripts/stock-kernel.sh" 6.12 arm64)
		DT_INCLUDE=$(echo "$kernel"/usr/src/*-common/include)
	fi
}

# Prints the names that "make dtbs" builds.
shipped_overlays() {
	basename -s .dtso "$TOP"/dts/*.dtso
	# A Pi 5 has its SPI bus at another path.
	grep -l 'target-path = "/soc/spi@' "$TOP"/dts/*.dtso | sed 's|.*/||; s/.dtso$/-pi5/'
}

# overlay_base OVERLAY
# Prints OVERLAY without its parameters, or fails if it is neither a file nor one of ours.
overlay_base() {
	local base=$1

	# A file's own name may have commas.
	until [ -f "$base" ]; do
		[[ $base == *,* ]] || break
		base=${base%,*}
	done
	[ -f "$base" ] || [ -f "$TOP/dts/examples/$base.dtso" ] ||
		[[ $base != *[[:space:]]* && $'\n'$(shipped_overlays)$'\n' == *$'\n'"$base"$'\n'* ]] ||
		return 1
	printf '%s\n' "$base"
}

# split_overlays TEXT
# Sets the array OVERLAYS. White space parts overlays, except inside the name of a file
# that exists: the longest such name wins.
split_overlays() {
	local rest=$1 item base
	OVERLAYS=()

	while rest=${rest#"${rest%%[![:space:]]*}"} && [ -n "$rest" ]; do
		[ -f "$rest" ] || rest=${rest#dtoverlay=}
		[[ $rest != \~/* ]] || rest=$HOME/${rest#*/}
		item=$rest
		until base=$(overlay_base "$item") && [[ ${item#"$base"} != *[[:space:]]* ]]; do
			[[ $item == *[[:space:]]* ]] || no_such_overlay "$item" "$rest"
			item=${item%[[:space:]]*}
		done
		OVERLAYS+=("$item")
		rest=${rest#"$item"}
	done
}

# no_such_overlay WORD TEXT-FROM-THERE-ON
no_such_overlay() {
	local nor=''

	[[ $2 != *$'\u00a0'* ]] || die "\"$2\" has a no-break space in it; type a plain one"
	[ ! -d "$1" ] || die "\"$1\" is a folder, and no overlay"
	[ "$1" = "$2" ] || nor=", nor \"$2\""
	die "there is no overlay \"$1\"$nor; give a file, or one of" \
		"$(shipped_overlays | xargs) with its parameters, as in max6959,points,keys"
}

# compile_overlay OVERLAY OUTPUT [DTC-OPTION...]
# Of a source, the preprocessed text is left in OUTPUT.dts.
compile_overlay() {
	local overlay=$1 output=$2 base parameters
	shift 2

	base=$(overlay_base "$overlay") || no_such_overlay "$overlay" "$overlay"
	if [ -f "$base" ]; then
		compile_file "$base" "$output" "$@"
	elif [ -f "$TOP/dts/examples/$base.dtso" ]; then
		compile_file "$TOP/dts/examples/$base.dtso" "$output" "$@"
	else
		"$TOP/scripts/build-overlays.sh" "$output.all" "$base"
		mv "$output.all/$base.dtbo" "$output"
		rm -r "$output.all"
	fi

	[ "$overlay" != "$base" ] || return 0
	IFS=, read -ra parameters <<<"${overlay#"$base",}"
	"$TOP/tools/board/dtparam.py" "$output" "${parameters[@]}" || {
		rm "$output"
		die "cannot set the parameters of $overlay"
	}
}

# A whole tree has a root node and no fragments, or gets all that from dtc's /include/.
is_board_source() {
	grep -aqE '(^|;)[[:space:]]*/([[:space:]]*\{|include/)' "$1" && ! grep -aq __overlay__ "$1"
}

# compile_file SOURCE OUTPUT [DTC-OPTION...]
compile_file() {
	local source=$1 output=$2 folder folders cpp_path=() dtc_path=()
	shift 2

	[[ $source == /* ]] || source=./$source
	case $(od -An -tx1 -N4 "$source" | tr -d ' \n') in
	d00dfeed)
		cat "$source" >"$output"
		return
		;;
	fffe* | feff*) die "$source is in UTF-16; save it as UTF-8" ;;
	esac

	IFS=: read -ra folders <<<"${INCLUDE:-}"
	for folder in "${folders[@]}"; do
		[[ $folder != \~/* ]] || folder=$HOME/${folder#*/}
		[ -d "$folder" ] || die "INCLUDE has \"$folder\", which is no folder"
		cpp_path+=(-I "$folder") dtc_path+=(-i "$folder")
	done
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp "${cpp_path[@]}" -I "$DT_INCLUDE" \
		-I "$DT_INCLUDE/../scripts/dtc/include-prefixes" "$source" -o "$output.dts" ||
		die "cannot preprocess $source"
	grep -aqE '(^|;)[[:space:]]*/plugin/' "$output.dts" || is_board_source "$output.dts" ||
		die "$source is no overlay: it must begin with \"/dts-v1/; /plugin/;\""
	# An overlay alone does not show dtc the cell sizes of the nodes that it extends.
	dtc -@ -Wno-unit_address_vs_reg -Wno-reg_format -Wno-avoid_default_addr_size \
		-Wno-pci_device_reg -Wno-pci_device_bus_num -Wno-simple_bus_reg \
		-Wno-i2c_bus_reg -Wno-spi_bus_reg -Wno-interrupt_provider -Wno-alias_paths "$@" \
		-i "$(dirname "$source")" "${dtc_path[@]}" -I dts -O dtb -o "$output" "$output.dts" ||
		die "dtc cannot compile $source"
}
