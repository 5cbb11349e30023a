#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A board that is right, with one fault at a time.

# shellcheck source=tests/diagnosis/lib.sh
. /job/lib.sh

MODULES=/lib/modules/$(uname -r)

# Prints how many transactions carried data to each chip, and what each shows.
board_state() {
	for name in lights ports display chain; do
		pick $name
		look
		echo "$lit"
		od -An -j 16 -N 8 -tu4 "$sim/stats"
	done
}

# Takes the step that the tool gave, which starts with $1.
follow() {
	sh -c "$(sed -n "s/^ *\($1 .*\)/\1/p" /tmp/said)"
}

# Runs the tool on a system that has installed only the modules that match $1.
run_with_modules() {
	mkdir -p /tmp/modules
	grep -E "$1" "$MODULES/modules.dep" >/tmp/modules/modules.dep
	mount -o bind /tmp/modules "$MODULES"
	run
	umount "$MODULES"
}

start_a_log() {
	forget_the_log
	echo '<6>Linux version, as at a boot' >/dev/kmsg
}

start_a_log
sleep 2
before=$(board_state)
run
verdict "a board that works" said 0 '(max6964): works' '(max6946): works' '(max6959): works' \
	'(max7219): works' '(max6971): works' \
	'LEDs: 1. A dimmer. GPIO lines.' 'Text. Keys.' 'A frame.' \
	'A chain cannot answer' 'KEY0 is KEY_A.' '!Cause' '!attention' '!log'
version=$($TOOL --version)
verdict "the driver's version" said 0 "Driver: leds-max6964 ${version#* }." \
	"Driver: max6959 ${version#* }."
run report
verdict "each module has that version" same '' \
	"$(grep '; file: ' /tmp/said | grep -vF "loaded, version ${version#* };")"
verdict "neither the check nor the report writes to a chip" same "$before" "$(board_state)"

# The board has no spi-bcm2835, so the tool sees copies of two buses' nodes that name it.
SOC=/sys/firmware/devicetree/base/soc
cp -r $SOC/bus_digits $SOC/bus_chain /tmp
for folder in bus_digits bus_chain; do
	printf 'brcm,bcm2835-spi\0' >/tmp/$folder/compatible
	mount -o bind /tmp/$folder $SOC/$folder
done
: >/tmp/bus_chain/pinctrl-0
mkdir /tmp/bus_digits/lost@1
printf 'maxim,max7221\0' >/tmp/bus_digits/lost@1/compatible
printf '\0\0\0\1' >/tmp/bus_digits/lost@1/reg
run
verdict "a Pi's SPI bus with no pins or chip selects" about '(max7219): works, but needs attention' \
	'has no pins' spi0_gpio7 'inverts the chip select' 'cs-gpios = <&gpio 8 1>'
verdict "where a Pi 4 makes no device" about '/lost@1 (max7221): does not work' 'no cs-gpios'
verdict "a chain with latch-gpios needs only the pins" about '(max6971): works' '!attention'
: >/tmp/bus_digits/pinctrl-0
: >/tmp/bus_digits/cs-gpios
run
verdict "a Pi's SPI bus with both" said 1 '!attention' '!cs-gpios' 'the bus made no device'
umount $SOC/bus_digits $SOC/bus_chain

pick lights
echo 0 >'/sys/class/leds/all of it/brightness'
run
verdict "a dimmer at 0" said 1 'the dimmer is at 0' '(max6959): works'
follow echo
look
verdict "and its step" same 0:240 "$lit"

command_chip 'fail -1'
run
verdict "an idle chip that is unplugged" said 1 '(max6964): does not work' 'no longer does'
unbind
bind
run
verdict "a probe with no answer" said 1 'nothing answers at 0x20'
command_chip 'fail 0; unsupported 1'
bind
run
verdict "an adapter that refuses" said 1 'adapter refuses the transfer' '!nothing answers' '!SDA'
command_chip 'fail -1; unsupported 0'
bind
run
command_chip 'fail 0'
follow echo
run
verdict "its messages are over once it has bound" said 0 '!Cause'

# With Reset Run the tool does not read the chip, and has only the log.
pick ports
command_chip 'fail -1'
echo 9 >/sys/class/leds/port/brightness
sleep 60
run
verdict "a chip that the driver cannot reach" said 1 '(max6946): does not work' 'no longer does'
unbind
command_chip 'fail 0'
bind
run
verdict "that is over once it has bound again" said 0 '!Cause'
command_chip 'fail 1'
sleep 6
echo 8 >/sys/class/leds/port/brightness
sleep 1
run
verdict "an outage that is over" said 0 'Outages seen: 1' '!Cause'
unbind
run
verdict "an unbound chip is not blamed on old messages" said 1 'does not say why'
follow echo

pick lights
for _ in 1 2; do
	command_chip 'power 0; power 1'
	echo 16 >/sys/class/leds/lamp/brightness
	sleep 2
done
run
verdict "resets that may go on" said 1 '(max6964): works, but needs attention' 'Resets seen: 1'
sleep 10
echo 15 >/sys/class/leds/lamp/brightness
sleep 2
run
verdict "resets" said 1 '(max6964): works, but needs attention' 'Resets seen: 2' decoupling

# As on most systems, only root may read the log.
users_tool=$TOOL
if ! { echo 1 >/proc/sys/kernel/dmesg_restrict; } 2>/dev/null; then
	# User-Mode Linux 7.3 has no /proc/sys, so there a dmesg that fails stands in.
	mkdir /tmp/refusing
	printf '#!/bin/sh\nexit 1\n' >/tmp/refusing/dmesg
	chmod +x /tmp/refusing/dmesg
	users_tool="env PATH=/tmp/refusing:${DEBIAN_TOOL#*PATH=}"
fi
as_user() {
	TOOL="nsenter -S 1000 -G 1000 $users_tool" run "$@"
}
as_user
verdict "without root" said 0 '(max6964): works' 'log cannot be read' 'Run this as root'
as_user walk "$device"
verdict "a walk without root" said 1 'you may not write'
start_a_log

rmmod leds-max6946
echo '<5>Loading of unsigned module is rejected' >/dev/kmsg
run
verdict "a module that is not loaded" said 1 'leds-max6946 is installed, but not loaded' '!Secure'
start_a_log
run_with_modules ^kernel/
verdict "no module for this kernel" said 1 "leds-max6946 is not installed for this kernel, $(uname -r)" \
	'sudo make install' headers
run_with_modules '^updates/(max69xx-core|leds-max6971)'
verdict "a kernel without REGMAP_I2C" said 1 'probably lacks CONFIG_REGMAP_I2C'
run
follow modprobe

# Debian does not build the kernel's own max6959.
if [ -d /job/debian ]; then
	rmmod max6959
	modprobe line-display
	insmod "$MODULES/kernel/drivers/auxdisplay/max6959.ko"
	run_with_modules ^kernel/
	verdict "the kernel's max6959, and not ours" said 1 'own max6959 driver is in the way' \
		'sudo make install'
	pick display
	unbind
	run
	verdict "the same, unbound" said 1 'own max6959 driver is in the way'
	bind
	run
	verdict "the kernel's max6959, loaded before ours" said 1 'Ours is installed'
	follow rmmod
fi
run
verdict "after those steps all is well" said 0 '!Cause'

# The board's kernel checks no signatures, so its words for that are put in the log here.
for module in leds-max6964 leds-max6946 max6959 leds-max6971 max7219 max69xx-display max69xx-core; do
	rmmod $module 2>/dev/null
done
for words in 'Loading of module with unavailable key is rejected' \
	'Lockdown: modprobe: unsigned module loading is restricted; see man kernel_lockdown.7'; do
	start_a_log
	echo "<5>$words" >/dev/kmsg
	run
	verdict "Secure Boot: ${words%%;*}" said 1 'Secure Boot' 'rejected the module leds-max6964' \
		'mokutil --import' '!but not loaded'
done
