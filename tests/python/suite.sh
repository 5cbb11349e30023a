# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The suites that are written in Python, as they use Debian's Pillow and luma.

PYTHON_TESTS=$TOP/tests/python

# need_for_python_suites SUITE...
need_for_python_suites() {
	[[ $GUEST != uml || ! " $* " =~ \ (luma|pictures|show)\  ]] || need "as a second source" \
		python3-luma.led-matrix:/usr/lib/python3/dist-packages/luma/led_matrix
	[[ " $* " != *" pictures "* ]] || need "for a recipe in the manual" ffmpeg:ffmpeg
	[[ " $* " != *" show "* ]] || need "for max69xx-show" \
		fonts-unifont:/usr/share/fonts/opentype/unifont \
		fonts-misaki:/usr/share/fonts/truetype/misaki \
		fonts-dejavu-core:/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf \
		xfonts-base:/usr/share/fonts/X11/misc/5x8.pcf.gz
}

# play_film DIR WIDTH HEIGHT
# The recipe runs on the host, with DIR in place of the chip's folder. The film is ten times
# the sign's size, and has a bar that moves to the last column and a mark of its top left.
play_film() {
	local scene='eq(floor(X/10),W/10-10+N)+lt(X,30)*eq(floor(Y/10),1)'

	mkdir "$1"
	echo "$2" >"$1/width"
	echo "$3" >"$1/height"
	ffmpeg -v error -f lavfi -i "color=size=${2}0x${3}0:rate=25,format=gray,geq='255*($scene)'" \
		-frames:v 10 -codec:v ffv1 "$1/film.mkv"
	sh "$1/../film.sh" "$1" "$1/film.mkv"
}

add_picture_recipes() {
	local name

	for name in gauge.py film.sh hello.py; do
		printed_in displays.rst "# $name" >"$1/$name"
		[ -s "$1/$name" ] || die "displays.rst has no recipe $name"
	done
	play_film "$1/strip" 32 8
	play_film "$1/chain" 20 10
}

# python_suite NAME
python_suite() {
	local job files=$PYTHON_TESTS/$1-suite

	[ "$1" != signs ] || files=$TOP/tests/bench/$1
	job=$(guest_job "$1" "$files.dtso")
	cp "$PYTHON_TESTS"/{board,modules,show}.py "$job"
	cp "$files.py" "$job/suite.py"
	[ "$1" != pictures ] || add_picture_recipes "$job"
	guest_with_interpreters "$job"
	run_in_guest "$job" 'python3 -B /job/suite.py'
}
