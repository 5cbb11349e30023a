#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Zones and the text files, in the check, the report, the walk and "panel".

# shellcheck source=tests/diagnosis/lib-walk.sh
. /job/lib-walk.sh

# Succeeds if "panel" ends with the lines on the standard input. Blanks at their ends do not count.
panel_ends_with() {
	panel "$device" | tail -n 5 | sed 's/ *$//' >/tmp/said
	diff - /tmp/said
}

# in_zone ZONE DIGIT OUTPUT-OF-A STRIDE
in_zone() {
	segments "$2" "$3" "$4" | sed "s/ =/, in $1 =/"
}

pick fields
cd "$sysfs" || exit
echo 0 >zone-b/scroll_step_ms
echo 1 >zone-b/message
echo 1:7. >zone-a/message
verdict "panel draws digits that only zones have" panel_ends_with <<'END'
                    ----
       |       | o      |

       |       | o      |
                         o
END

echo right >zone-a/align
echo 2 >zone-a/scroll_passes
echo 7 >zone-a/message
tr '\006' '\060' <zone-b/map_seg7 >/tmp/font
dd if=/tmp/font of=zone-b/map_seg7 2>/dev/null
walk_outputs
verdict "each digit of the zones once, whatever their alignment" steps_are <<END
$(in_zone zone-a 1 0 1 && in_zone zone-a 2 0 1)
Digit 2, point, in zone-a = 23
Digit 1, colon, in zone-a = 15
$(in_zone zone-b 0 0 1)
Digit 0, point, in zone-b = 7
END
verdict "texts, alignment, count and font are back" is_as_before
watch_walk 'Digit 0, segment a (top), in zone-b'
verdict "SIGINT ends it in a zone" said 130 '!Digit 0, segment b'
verdict "and they are back then too" is_as_before

pick mixed
cd "$sysfs" || exit
printf '\001\002\003\004\005\006\007\010' >zone-icon/picture
echo 1. >zone-count/message
verdict "panel draws digits after a matrix" panel_ends_with <<'END'

       |

       |
        o
END
verdict "and the matrix too" same 8 "$(panel "$device" | grep -cE '^  ([#.] ){24}$')"

echo 1 >zone-note/scroll_passes
echo 1 >zone-note/scroll_step_ms
echo Gone >zone-note/message
echo 3 >zone-news/scroll_passes
echo 900000 >zone-news/scroll_step_ms
echo News >zone-news/message
sleep 0.2
verdict "one text has passed, and one scrolls" same "0${NL}1" \
	"$(cat zone-note/scrolling zone-news/scrolling)"
# If the text that has passed came back, it would now stay.
echo 900000 >zone-note/scroll_step_ms
watch_walk ''
verdict "the text that had passed does not come back" same "0${NL}1${NL}News" \
	"$(cat zone-note/scrolling zone-news/scrolling zone-news/message)"
walk_outputs
verdict "a matrix, and then the digits that follow it" same \
	"The order of the outputs = 0 1 2 64 65 128
$(in_zone zone-count 25 6 -1)
Digit 25, point, in zone-count = 207" "$(grep -v '^A picture' /tmp/said)"
verdict "the texts are back" is_as_before
verdict "and so is the picture beside them" same '01 02 03 04 05 06 07 08' \
	"$(od -An -tx1 zone-icon/picture | xargs)"

pick clock
cd "$sysfs" || exit
echo 1: >zone-hour/message
verdict "panel draws a MAX6959's colon that only a zone has" has "$(panel "$device")" '| o'
echo center >align
echo 88 >message
echo 1: >zone-hour/message
walk_outputs
verdict "the walk lights that colon, and no digit twice" same \
	'14;Digit 1, colon, in zone-hour = 30' "$(grep -c segment /tmp/said);$(grep zone- /tmp/said)"
verdict "what is left of an ended text is back" is_as_before

# The log's lines about a text or a picture come after the driver has lost the chip.
command_chip 'fail -1'
echo 12 >message
sleep 1
echo '€' >message
printf '\377' >message
mount -t tmpfs tmpfs /sys/kernel/debug
run
umount /sys/kernel/debug
verdict "the log has the lines about the text" has "$(dmesg)" 'no glyph for U+20AC' 'not UTF-8'
verdict "they do not hide a lost chip" about "$NL$device (max6959): does not work" '!message:'
command_chip 'fail 0'
unbind
echo "<5>max6959 $device: message: no glyph for U+20AC" >/dev/kmsg
run
verdict "and are not taken for a failed probe" about "$NL$device (max6959): does not work" \
	'!gave up' '!glyph'

pick mixed
{ printf '\211PNG\r\n\032\n' >"$sysfs/zone-icon/picture"; } 2>/dev/null
echo '中' >"$sysfs/zone-news/message"
run report
verdict "the check names the zones, and no fault" about "$NL$device (max7219): works$NL" \
	'zone-icon is an area of 8 x 8.' 'zone-count has 1 digit.'
verdict "though the log has a refused picture" has "$output" 'picture: takes raw pixels'
pick fields
verdict "text that only zones have" about "$NL$device (tlc5916): works$NL" ' Text.' \
	'zone-a has 2 digits.'
verdict "the report leaves out a zone's default message" has "$output" \
	'zone-b/maxim,default-message = (left out)' '!secret'

# The folder is replaced by one that lacks the text files, as with the driver of 0.3.0.
pick old
echo 7 >"$sysfs/message"
mkdir /tmp/real /tmp/old
mount -o bind "$sysfs/" /tmp/real
ln -s /tmp/real/* /tmp/old
(cd /tmp/old && rm message scroll* align map_seg7 num_chars)
mount -o bind /tmp/old "$sysfs/"
walk_outputs
verdict "text files that are only in linedisp.N" same "$(segments 0 0 1)" "$(grep ^Digit /tmp/said)"
verdict "and that text is back" is_as_before
