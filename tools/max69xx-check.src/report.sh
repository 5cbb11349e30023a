# SPDX-License-Identifier: GPL-2.0-only
#
# The command "max69xx-check report". It prints what a bug report needs.

print_property() {
	local content=''

	case ${1##*/} in
	name | phandle | *-cells) return ;;
	label | *line-name* | *-message) [ ! -s "$1" ] || content='(left out)' ;;
	compatible | status | function | default-state | *-trigger | *-names | *-input)
		content=$(tr '\000' ' ' <"$1")
		;;
	*) get_cells "$1" && content=$cells ;;
	esac
	if [ "$1" = "$node/reg" ] && [ -n "$content" ]; then
		printf '  reg = 0x%02x\n' "${content%% *}"
	else
		say "  ${1#"$node"/}${content:+ = ${content% }}"
	fi
}

print_description() {
	local file

	get "${node%/*}/compatible"
	get_cells "${node%/*}/clock-frequency"
	say "${node#"$TREE"}, on a ${value:-bus}${cells:+ at $cells Hz}"
	for file in "$node"/* "$node"/*/* "$node"/*/*/*; do
		[ ! -f "$file" ] || print_property "$file"
	done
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
	for_each_node print_description
	say "" "== The drivers' last messages"
	say "$log" | tail -n 60
	say "" "== Please add" "What is printed on the chip:" "Its supply voltage, and the LEDs':" \
		"Whether \"max69xx-check walk\" lit what it named:" "What you expected, and what you saw:"
}
