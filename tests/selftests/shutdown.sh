# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The power-off, of which only the console can tell. shutdown.c sets the scene. The suite
# shutdown-unbinding has bus controllers that unbind their devices at shutdown.

# shutdown_suite SUITE
shutdown_suite() {
	local job name working=('3 of the max6965' '3 of the max6947' '36 of the max6959')
	local busy=(busy6964 busy6946 busy6959 by_i2c) busy_chains=(busy6971 busy_select by_chain by_spidev)

	job=$(guest_job "$1" "$SELFTESTS/$1.dtso")
	run_in_guest "$job" shutdown || echo "not ok - the tests before the power-off"

	# The retained LED, and the line that a hog holds low.
	for name in max6964:0x102 max6946:0x102 max6959:0x1000000002 max6971:0x102 max7219:0x2; do
		check "${name%:*} at power-off" \
			grep -a "the ${name%:*} shuts down with ${name#*:} lit" "$job.log"
	done
	for name in max6965:0x102 max6947:0x102 max6958:0x2 max6969:0x102 max7221:0x2; do
		check "${name%:*} at power-off, after a reset" \
			grep -a "the ${name%:*} shuts down with ${name#*:} lit" "$job.log"
	done
	for name in max6977:0x2 dm13a:0x100 max7219:0x7f; do
		check "${name%:*} keeps its supply at power-off" \
			grep -a "the ${name%:*} shuts down with ${name#*:} lit" "$job.log"
	done
	check "RST stays high at power-off" grep -a "the max6946 shuts down with 0x10 lit" "$job.log"

	if [ "$1" = shutdown ]; then
		working+=('3 of the max6968')
		busy+=("${busy_chains[@]}")
		check "interrupts stay off for a chain" \
			grep -a 'line-user: user_last6968 has status 0' "$job.log"
	else
		for name in last6968 "${busy_chains[@]}"; do
			check "the user of a line of $name is unbound with its chain" \
				test "$(grep -ac "line-user: user_$name has" "$job.log")" -eq 0
		done
	fi

	for name in "${working[@]}"; do
		check "a line of the ${name##* } works to the end" \
			grep -a "output $name goes low" "$job.log"
	done
	check "and interrupts stay off" grep -a 'line-user: switch has status 0' "$job.log"
	check "and no LED lights again" test "$(grep -ac 'sim: output' "$job.log")" -eq ${#working[@]}

	for name in "${busy[@]}"; do
		check "a line of $name gets EBUSY at power-off, and does not wait" \
			grep -a "line-user: user_$name has status -16" "$job.log"
	done
}
