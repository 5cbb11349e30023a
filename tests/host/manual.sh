#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The manual builds, its links lead somewhere, and its overlays and recipes work as printed.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tests/host/lib-user.sh"

MANUAL=$TOP/Documentation
CLEAN='found no errors and no doubts'
cd "$RESULTS"

# Sphinx fails on a link to a page or a file that is not there, and on a page that is in no
# toctree. A git forge follows the same relative paths.
sphinx() {
	PYTHONDONTWRITEBYTECODE=1 /usr/bin/sphinx-build -q -W --keep-going "$1" "$2"
}

it_builds() {
	sphinx "$MANUAL" html
	grep -q 'href="common.html"' html/max6964.html
	! grep -r 'href="[^"]*[.]rst"' html
}

a_broken_link_is_noticed() {
	mkdir broken
	cp "$MANUAL/conf.py" broken
	# shellcheck disable=SC2016
	printf 'A\n=\n\n`page <gone.rst>`_, `file <gone.yaml>`_\n' >broken/index.rst
	! sphinx broken broken/html 2>complaints || die "it built"
	says gone.yaml "unknown document" <complaints
}

the_readmes_links_lead_somewhere() {
	local path

	grep -o '](\([^)]*\))' "$TOP/README.md" | tr -d ']()' >links
	[ -s links ]
	while read -r path; do
		[ -e "$TOP/$path" ] || die "there is no $path"
	done <links
}

# Saves each recipe under its name, and each other complete overlay as PAGE-N.dts.
extract() {
	awk 'FNR == 1 { page = FILENAME; gsub(/.*\/|[.]rst/, "", page); file = name = "" }
		/^[.][.] recipe: / { name = $3 }
		/^[^ ]/ { file = "" }
		/^    / && !file && (name || $1 == "/dts-v1/;") {
			file = name ? name : page "-" ++count[page] ".dts"
			name = ""
		}
		file { print substr($0, 5) >("recipes/" file) }' "$MANUAL"/*.rst
}

# The overlay that a chip's page gives is faultless, and lights the LED that it says is on.
a_pages_overlay_works() {
	local overlay=$PWD/recipes/$1-1.dts

	user_make shell OVERLAY="$overlay" RUN='dmesg; panel' >seen
	! grep 'is ignored' seen || die "the driver warns"
	says "$CLEAN" "$2" <seen
}

# shellcheck disable=SC2016
run_recipes() {
	cat >recipes/all <<-'END'
		set -e
		light() { panel "$1" | awk -v n="$2" '/light %/ { print $(3 + n); exit }'; }

		sh breathe.sh
		for n in $(seq 12); do
			light 1-0020 0
			sleep 0.3
		done | sort -u | wc -l | sed 's/^/breathing levels: /'

		sh backlight.sh
		echo "backlight: $(light 1-0060 0) of $(cat /sys/class/backlight/*/max_brightness)"

		echo 255 >/sys/class/leds/pca955x:fault/brightness
		echo "fault: $(light 1-0024 0)"

		echo 1 >/sys/class/leds/front:green:link/brightness
		echo "link: $(od -An -tx1 /sys/bus/spi/devices/spi0.0/frame)"

		for value in 0 1; do
			if gpioget --help | grep -q -- --as-is; then
				gpioset -t0 -c "$(basename /sys/bus/i2c/devices/1-0024/gpiochip*)" 3=$value
				echo "set $value, read $(sh read-back-2.sh), pin $(light 1-0024 3)"
			else
				gpioset 1-0024 3=$value
				echo "set $value, read $(python3 read-back-1.py), pin $(light 1-0024 3)"
			fi
		done
	END
	user_make shell SHARE="$PWD/recipes" RUN='sh all' \
		OVERLAY="max6946 $(echo "$PWD"/recipes/{backlight,from-*}.dts)" | tee results
	grep "$CLEAN" results
	! grep 'is ignored' results
}

# The RGB LED is wired in another order than the example's, which the recipe must not mind.
# shellcheck disable=SC2016
run_panel_recipes() {
	sed 's/ID_RED/ID_WAS/; s/ID_BLUE/ID_RED/; s/ID_WAS/ID_BLUE/' \
		"$TOP/dts/examples/max6946-rgb.dtso" >recipes/bgr.dts
	cat >recipes/panel-recipes <<-'END'
		set -e
		lights() { panel "$1" | awk '/light %/ { $1 = $2 = ""; print; exit }' | xargs; }

		echo "relays at boot: $(lights 1-0064)"
		for relay in pump horn; do
			echo 1 >/sys/class/leds/$relay/brightness
			sleep 0.1
			echo "and the $relay: $(lights 1-0064)"
		done

		sh orange.sh
		sleep 1
		echo "blue, green, red: $(lights 1-0020 | cut -d ' ' -f 5-7)"

		python3 keys.py >/tmp/keys &
		until ls -l /proc/$!/fd | grep -q /dev/input; do
			kill -0 $!
			sleep 0.1
		done
		panel press 0
		panel press 7
		kill $!
		echo "keys: $(xargs </tmp/keys)"

		sh max7219.sh
		panel max7219
	END
	user_make shell SHARE="$PWD/recipes" RUN='sh panel-recipes' \
		OVERLAY="max6959,keys max7219 $(echo "$PWD"/recipes/{bgr,relays}.dts)" |
		tee -a results | says "$CLEAN"
}

# Its overlay shows 20:48 from the boot, and so must the README's clock at that time.
the_readmes_clock_tells_the_time() {
	grep 'date +%H:%M' "$TOP/README.md" >recipes/readme-clock.sh
	cat >recipes/clock <<-'END'
		set -e
		panel >/tmp/boot
		echo >/sys/bus/spi/devices/spi0.0/message
		panel >/tmp/blank
		date -s 20:48:00
		timeout 3 sh readme-clock.sh || true
		panel | tee /tmp/clock
		cmp /tmp/clock /tmp/boot
		! cmp -s /tmp/clock /tmp/blank
	END
	user_make shell SHARE="$PWD/recipes" RUN='sh clock' OVERLAY="$PWD/recipes/max7219-1.dts" |
		says "$CLEAN"
}

the_digits_show_pi() {
	says '       |       |  |    |       |  |       |    |       |  |' \
		'       |       |       |       |       |       |  |       |    |' \
		'   ---- o                          ----    ----    ----    ----' <results
}

# result PATTERN
result() {
	grep -E "^$1\$" results || die "the results are: $(cat results)"
}

mkdir recipes
extract
check "Sphinx builds the manual" it_builds
check "a broken link is noticed" a_broken_link_is_noticed
check "the README's links" the_readmes_links_lead_somewhere
check "the MAX6964's overlay" a_pages_overlay_works max6964 'light % 100'
check "the MAX6946's overlay" a_pages_overlay_works max6946 'light %  25'
check "the MAX6971's overlay" a_pages_overlay_works max6971 '  # . . . '
check "the recipes run" run_recipes
check "a breathing LED" result 'breathing levels: ([4-9]|1[0-2])'
check "a backlight" result 'backlight: 25 of 240'
check "moving over from a PCA955x" result 'fault: 100'
check "moving over from gpio-74x164" result 'link:  00 02'
check "reading a low output back" result 'set 0, read 0, pin 100'
check "reading a released output back" result 'set 1, read 1, pin [.]'
check "the recipes for a panel run" run_panel_recipes
check "the relays are off at boot" result 'relays at boot:( [.]){9}'
check "a relay on a line" result 'and the pump: 100( [.]){8}'
check "a relay on outputs in parallel" result 'and the horn: 100 [.] [.] [.] 100 100 [.] [.] [.]'
check "an RGB LED" result 'blue, green, red: [.] 38 100'
check "reading keys" result 'keys: 59 1 59 0 66 1 66 0'
check "the MAX7219's first light" the_digits_show_pi
check "the README's clock, on the MAX7219's overlay" the_readmes_clock_tells_the_time
