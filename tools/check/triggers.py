# SPDX-License-Identifier: GPL-2.0-only
"""Checks the trigger that linux,default-trigger names."""

import re
from collections.abc import Iterator

from findings import Finding, nearest, quoted
from lines import users
from nodes import Node
from tree import Tree

PROPERTY = "linux,default-trigger"
BLINK_PIN = "max6964-blink-pin"
# Mainline's, and the last two that of a Raspberry Pi's kernel.
NAMES = (BLINK_PIN, *"""
    activity audio-micmute audio-mute backlight bluetooth-power cpu default-on
    disk-activity disk-read disk-write flash gpio heartbeat ide-disk
    input-events kbd-altgrlock kbd-altlock kbd-capslock kbd-ctrllock
    kbd-ctrlllock kbd-ctrlrlock kbd-kanalock kbd-numlock kbd-scrolllock
    kbd-shiftllock kbd-shiftlock kbd-shiftrlock mtd nand-disk netdev none
    oneshot panic pattern rc-feedback rfkill-any rfkill-none timer torch
    transient tty usb-gadget usb-host usbport actpwr input""".split())
# Those that are named after a device.
NUMBERED = re.compile(
    r"(cpu|mmc|rfkill)\d+|hci\d+-power|phy\d+(rx|tx|assoc|radio|tpt)|"
    r".+:(link|\d+[MG]bps)|.+-(online|charging|full|charging-or-full|"
    r"charging-blink-full-solid|charging-orange-full-green)")


def check_trigger(led: Node, chip: Node) -> Iterator[Finding]:
    name = led.string(PROPERTY)
    if name == BLINK_PIN and chip.string("maxim,blink-input") != "external":
        yield led.error(
            f"the trigger {quoted(name)} is only for a MAX6964 or MAX6965 "
            'with maxim,blink-input = "external"; add that to the chip, or '
            "use another trigger", PROPERTY)
    if re.fullmatch(r"cpu\d*", name):
        yield led.doubt(
            f"the trigger {quoted(name)} keeps an idle 32-bit ARM processor "
            "busy, as each change of an LED behind a bus wakes it again; use "
            '"activity"', PROPERTY)
    if not name or name in NAMES or NUMBERED.fullmatch(name):
        return
    if meant := nearest(name, NAMES + ("cpu0", "mmc0")):
        yield led.error(f"there is no trigger {quoted(name)}; write "
                        f"{quoted(meant)}", PROPERTY)
    else:
        yield led.doubt(
            f"the kernel has no trigger {quoted(name)}, unless a driver of "
            'yours adds it; use one such as "timer", "heartbeat" or '
            '"default-on"', PROPERTY)


def check(chip: Node, tree: Tree) -> Iterator[Finding]:
    for led in [*chip.walk(), *(use.node for use in users(chip, tree))]:
        if led.enabled:
            yield from check_trigger(led, chip)
