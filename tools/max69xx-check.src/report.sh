# SPDX-License-Identifier: GPL-2.0-only
#
# The command "max69xx-check report". It prints what a bug report needs.

# Adds a line about $node and its bus to $headings. Adds /dev/null to $files, to mark the start
# of a node, and then the properties of the node and of its children.
enlist_properties() {
	local file

	get "${node%/*}/compatible"
	get_cells "${node%/*}/clock-frequency"
	headings="$headings${node#"$TREE"}, on a ${value:-bus}${cells:+ at $cells Hz}$NL"
	files="$files /dev/null"
	for file in "$node"/* "$node"/*/* "$node"/*/*/*; do
		case ${file##*/} in
		name | phandle | *-cells) ;;
		*) [ ! -f "$file" ] || [ ! -r "$file" ] || files="$files $file" ;;
		esac
	done
}

# Prints the properties of our chips' nodes. To save a process for each property, one awk gets
# the sizes of all properties from wc, and then the bytes of all of them.
print_descriptions() {
	local headings='' files=''

	for_each_node enlist_properties
	[ -n "$files" ] || return 0

	set -f
	# shellcheck disable=SC2086
	{ wc -c $files && numbers 1 $files; } | HEADINGS=$headings awk -v tree="$TREE" '
		function string(from, to, text) {
			for (; from < to; from++) text = text sprintf("%c", byte[from] ? byte[from] : 32)
			sub(/ $/, "", text)
			return text
		}
		function cell(at) {
			return ((byte[at] * 256 + byte[at + 1]) * 256 + byte[at + 2]) * 256 + byte[at + 3]
		}
		function content(name, from, to, text) {
			if (name ~ /(^|\/)label$|line-name[^\/]*$|-message$/) return "(left out)"
			if (name ~ /(^|\/)(compatible|status|function|default-state)$|-(trigger|names|input)$/)
				return string(from, to)
			if (name == "reg" && to - from >= 4) return sprintf("0x%02x", cell(from))
			for (; from + 4 <= to; from += 4) text = text sprintf(" %.0f", cell(from))
			return substr(text, 2)
		}
		$2 ~ /^\// { size[++files] = $1; path[files] = $2; next }
		$2 != "total" { for (i = 1; i <= NF; i++) byte[bytes++] = $i + 0 }
		END {
			split(ENVIRON["HEADINGS"], heading, "\n")
			at = 0
			for (i = 1; i <= files; at += size[i++]) {
				if (path[i] == "/dev/null") {
					print heading[++nodes]
					node = tree substr(heading[nodes], 1, index(heading[nodes], ", ") - 1)
					continue
				}
				name = substr(path[i], length(node) + 2)
				text = size[i] ? content(name, at, at + size[i]) : ""
				print "  " name (text == "" ? "" : " = " text)
			}
		}'
	set +f
}

# The report must not name a person, a host, a network or a serial number.
report() {
	local modules module loaded

	say "== System" "Tool: max69xx-check $VERSION" "Kernel: $(uname -srm)"
	sed -n 's/^PRETTY_NAME="\{0,1\}\([^"]*\).*/System: \1/p' /etc/os-release 2>/dev/null
	get /sys/class/dmi/id/product_name || get "$TREE/model"
	say "Board: ${value:-unknown}" "" "== Modules"
	list_modules
	for module in $modules; do
		get_version "$module"
		[ -e "$loaded" ] && loaded="loaded${value:+, version $value}" || loaded="not loaded"
		find_installed "$module" || value=none
		say "$module: $loaded; file: ${value%%:*}"
	done
	dkms status max69xx 2>/dev/null

	say "" "== Check"
	check
	say "" "== The chips in the device tree"
	print_descriptions
	say "" "== The drivers' last messages"
	say "$log" | tail -n 60
	say "" "== Please add" "What is printed on the chip:" "Its supply voltage, and the LEDs':" \
		"Whether \"max69xx-check walk\" lit what it named:" "What you expected, and what you saw:"
}
