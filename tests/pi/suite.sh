#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The suite "pi". It boots QEMU's Raspberry Pi with Debian's own kernel and device trees, and
# with our overlays as they are shipped. So our drivers run on the Pi's own drivers for SPI,
# I2C and GPIO. QEMU has none of our chips: header.py works out from QEMU's trace what they
# would show, and EEPROMs stand in for those on I2C. The file "init" is what the guest does.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/scripts/lib-apt.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-qemu.sh"
. "$TOP/tools/board/lib-overlay.sh"
. "$TOP/tests/pi/lib-set-up.sh"

HERE=$TOP/tests/pi
DIR=$WORK/pi
BOOT_SECONDS=300
SPI=/soc/spi@7e204000
PI_MODULES=(spi-bcm2835 i2c-bcm2835 fixed led-class-multicolor)

make_root() {
	local root=$DIR/root objects=$DIR/objects-$RELEASE programs stock module
	local modules=$root/lib/modules/$RELEASE

	programs=$(made_once "$CACHE/stock/busybox" unpack_programs busybox-static)
	stock=$(made_once "$KERNEL/modules" unpack_modules "${PI_MODULES[@]}")
	mirror_sources "$objects"
	step "Building the drivers for Linux $RELEASE" "${KMAKE[@]}" -j"$JOBS" M="$objects" modules

	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,proc,sys} "$modules"
	cp "$programs/usr/bin/busybox" "$root/bin"
	ln -s busybox "$root/bin/sh"
	install "$HERE/init" "$root"
	cp "$stock"/*.ko "$KERNEL/lib/modules/$RELEASE"/modules.{order,builtin*} "$modules"
	for module in $(project_modules); do
		cp "$objects/$module.ko" "$modules"
	done
	depmod -b "$root" "$RELEASE" 2>/dev/null
	archive "$root" >"$DIR/root.cpio"
}

# make_tree BOARD OVERLAY...
make_tree() {
	local overlay

	cp "$KERNEL/usr/lib/linux-image-$RELEASE/broadcom/$1.dtb" "$run.dtb"
	for overlay in "${@:2}"; do
		compile_overlay "$overlay" "$run.dtbo" -q
		fdtoverlay -i "$run.dtb" -o "$run.dtb" "$run.dtbo"
	done
	# QEMU's SPI controller never finishes a transfer by DMA.
	! fdtget "$run.dtb" "$SPI" dmas &>/dev/null || fdtput -d "$run.dtb" "$SPI" dmas dma-names
}

# boot MACHINE BOARD WIRING OVERLAY...
# WIRING is header.py's arguments. Its output is left in $run.pins.
boot() {
	local machine=$1 base=0x3f node address qemu wiring options=() eeproms=()

	read -ra wiring <<<"$3"
	rm -rf "$run".*
	make_tree "$2" "${@:4}"
	if [ "$machine" = raspi4b ]; then
		base=0xfe
		# QEMU lacks the HDMI's devices, and the interrupt of its SPI controller does not arrive.
		for node in interrupt-controller@7ef00100 clock@7ef00000 i2c@7ef0{4,9}500; do
			fdtput -t s "$run.dtb" "/soc/$node" status disabled
		done
		options=(spi_bcm2835.polling_limit_us=100000)
	fi
	options+=("earlycon=pl011,mmio32,${base}201000" keep_bootcon console=null loglevel=5
		printk.devkmsg=on panic=-1 cryptomgr.notests)
	for address in 0x20 0x24 0x38; do
		eeproms+=(-device "at24c-eeprom,bus=i2c-bus.1,address=$address,rom-size=256")
	done

	: >"$run.console"
	timeout --foreground "$BOOT_SECONDS" "${PI_QEMU[@]}" -M "$machine" -accel tcg,thread=single \
		-display none -monitor none -audio none -no-reboot -serial "file:$run.console" \
		-kernel "$KERNEL/image" -dtb "$run.dtb" -initrd "$DIR/root.cpio" -append "${options[*]}" \
		"${eeproms[@]}" -trace memory_region_ops_write -trace 'i2c_*' -D "$run.trace" &
	qemu=$!
	# QEMU does not exit if the kernel only halts.
	while kill -0 "$qemu" 2>/dev/null && ! grep -aqE 'reboot: |Kernel panic' "$run.console"; do
		sleep 0.2
	done
	kill "$qemu" 2>/dev/null || true
	wait "$qemu" || true

	"$HERE/header.py" "$run.trace" "${wiring[@]}" >"$run.pins"
	cat "$run.console"
	grep -aE 'reboot: .*(Power down|System halted)' "$run.console"
}

# What the kernel says before the first module is about QEMU, and not ours to judge.
log_is_clean() {
	grep -aq 'end of step boot' "$run.console"
	! sed '0,/end of step boot/d' "$run.console" | grep -avEf <(grep -v '^#' "$HERE/expected-log")
}

# states STEP DEVICE
# Prints each state that the device takes in that step. STEP is a regular expression.
states() {
	sed -nE "s/^($1) $2 //p" "$run.pins"
}

# goes_through STEP DEVICE [STATE]...
# The device takes these states in that step, and no other.
goes_through() {
	[ -s "$run.pins" ]
	diff <([ $# -eq 2 ] || printf '%s\n' "${@:3}") <(states "$1" "$2")
}

# ends_as STEP DEVICE STATE
ends_as() {
	diff <(echo "$3") <(states "$1" "$2" | tail -n 1)
}

board() {
	title=$1
	run=$DIR/$3
	check "$title: boots and powers off" boot "${@:2}"
	check "$title: the kernel logs no warning" log_is_clean
}

# The segments of "12345678" are those of table 6 in the datasheet.
judge_max7219() {
	check "$title: the MAX7219 is dark until it is used" goes_through 'boot|probe' max7219 dark
	check "$title: the MAX7219 shows its text" ends_as use max7219 \
		'intensity 03 digits 30 6d 79 33 5b 5f 70 7f'
}

# The two LEDs may come on in one frame or in two.
max6971_lights_two_leds() {
	ends_as use max6971 'outputs 1002'
	! states use max6971 | grep -vxE 'outputs [01]002'
}

judge_max6971() {
	check "$title: the MAX6971 is dark until it is used" goes_through 'boot|probe' max6971 dark
	check "$title: the MAX6971 lights OUT1 and OUT12, and no other" max6971_lights_two_leds
}

# has_registers ADDRESS REGISTER=BYTE...
has_registers() {
	local each

	for each in "${@:2}"; do
		diff <(echo "$each") <(states use "i2c-$1" | grep "^${each%=*}=" | tail -n 1)
	done
}

the_frame_comes_before_the_supply_goes() {
	printf '%s\n' 'max6971 dark' 'pin:17 low' | diff - <(sed -n 's/^off //p' "$run.pins")
}

lock "$DIR"
need_for_pi
find_pi_qemu
KERNEL=$("$TOP/scripts/stock-kernel.sh" 6.12 arm64 image)
RELEASE=$(cat "$KERNEL/release")
# shellcheck disable=SC2034
DT_INCLUDE=$(echo "$KERNEL"/usr/src/*-common/include)
stock_kmake "$KERNEL" arm64
make_root

board "Pi 3" raspi3b bcm2837-rpi-3-b "max7219:8 max6971:25:24" \
	max7219 max6971,spi0-1,oe_pin=24 max6964 max6946,max6947,addr=0x24 max6959
judge_max7219
judge_max6971
# QEMU's Pi 4 has no interrupt for I2C, so only this board has those chips.
check "$title: the MAX6964 releases O3" has_registers 20 02=08
check "$title: the MAX6947 releases P3" has_registers 24 03=ff
check "$title: the MAX6959 gets its text" has_registers 38 20=30 21=6d 22=79 23=33
check "$title: the MAX7219 goes dark at power-off" goes_through off max7219 dark
check "$title: the MAX6971 goes dark at power-off" goes_through off max6971 dark

board "Pi 4" raspi4b bcm2711-rpi-4-b "max7219:7 max6971:25 pin:17 pin:27" \
	max7219,spi0-1 max6971 "$HERE/retained.dtso"
judge_max7219
judge_max6971
check "$title: the MAX7219 keeps its text at power-off" goes_through off max7219
check "$title: the MAX7219's supply stays on" goes_through '[a-z]+' pin:27 low high
check "$title: the MAX6971 keeps only its retained LED" goes_through off max6971 'outputs 0002'
check "$title: the MAX6971's supply stays on" goes_through '[a-z]+' pin:17 low high

# In this board's tree, the pin controller holds the SPI pins. QEMU's Pi 3 has the same chip.
board "Pi Zero 2 W" raspi3b bcm2837-rpi-zero-2-w "max6971:7 pin:17" \
	max6971,spi0-1,latch_cs "$HERE/switched.dtso"
judge_max6971
check "$title: the supply is on from the probe" goes_through 'boot|probe|use' pin:17 low high
check "$title: at power-off the MAX6971 gets a dark frame, and then loses its supply" \
	the_frame_comes_before_the_supply_goes
