# SPDX-License-Identifier: GPL-2.0-only
"""Checks the nodes that use a chip's GPIO lines.

A line must exist, be free, and be able to do what its user needs: most lines
are open-drain outputs, and none has an interrupt.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

import outputs
import pins
from bindings import Part
from findings import Finding
from nodes import Node
from pins import Claim
from tree import Tree
from wiring import LATCH, upstream

ACTIVE_LOW, SINGLE_ENDED, OPEN_DRAIN, PULLS = 1, 2, 4, 0x30

# The kernel's consumers, by what they do with a line.
INTERRUPTED = ("gpio-keys", "gpio-ir-receiver", "pps-gpio", "rotary-encoder")
READERS = ("gpio-keys-polled", "gpio-charger", "gpio-decoder", "gpio-mouse")
LOADS = ("gpio-leds", "gpio-fan", "gpio-beeper", "gpio-vibrator",
         "gpio-backlight")
DRIVERS = (*LOADS, "regulator-fixed", "regulator-gpio", "gpio-poweroff",
           "gpio-restart", "i2c-mux-gpio", "gpio-mux")
NEVER_SLEEP = ("w1-gpio", "gpio-ir-tx", "pwm-gpio")
# Any consumer's, by the property.
READ = re.compile(r"(.+[-,])?(cd|wp|det|detect|irq|int|interrupt|alert|alarm|"
                  r"busy|ready|hpd|miso|sda|row)-gpios?")
DRIVEN = re.compile(r"(.+[-,])?(reset|enable|power|powerdown|shutdown|cs|mosi|"
                    r"sck|latch|col)-gpios?")

# What a node can ask of another, by the property, and these chips do not give.
NOT_PROVIDED = {
    "pwms": "no PWM; use one of the host's PWMs, or switch the load on and "
            "off with a GPIO line",
    "clocks": "no clock; use one of the host's",
    "resets": "no reset controller; use a GPIO line, if the other driver "
              "takes reset-gpios",
    ".+-supply": "no supply; name a regulator-fixed that a GPIO line switches",
}

MAX6959_LINES, MAX6959_IRQ_LINE, MAX6959_KEYS_A_LINE = 3, 2, 4
MAX6959_SEG4 = 32


def users(chip: Node, tree: Tree) -> list[Claim]:
    return [claim for claim in pins.claims(tree)
            if claim.provider is chip and claim.property not in NOT_PROVIDED]


def check_not_provided(chip: Node, tree: Tree) -> Iterator[Finding]:
    own = set(chip.walk())
    for node in tree.walk():
        for name, value in node.properties.items():
            if own.isdisjoint(value.references.values()) or not node.in_use:
                continue
            for pattern, lack in NOT_PROVIDED.items():
                if re.fullmatch(pattern, name):
                    yield node.error(f"{name} refers to {chip.name}, but "
                                     f"these chips provide {lack}", name)


def abilities(chip: Node, part: Part) -> tuple[int, range, range]:
    """Returns how many lines there are, the inputs, and the outputs."""
    count = outputs.count(chip, part)
    if part.family == "max6959":
        return (MAX6959_LINES, range(MAX6959_IRQ_LINE),
                range(MAX6959_IRQ_LINE, MAX6959_LINES))
    if part.family == "max6946":
        return count, range(count), range(count)
    blink = chip.string("maxim,blink-input") == "gpio"
    return count + blink, range(count, count + blink), range(count)


def own_use(chip: Node, part: Part, display: dict[int, str], line: int) -> str:
    """Returns what the chip itself does with a line, if anything."""
    ranges, leds = chip.cells("gpio-reserved-ranges"), outputs.led_outputs(
        chip)
    if any(0 <= line - start < size
           for start, size in zip(ranges[::2], ranges[1::2])):
        return "in gpio-reserved-ranges"
    if part.family != "max6959":
        return (f"the LED {leds[line].name}" if line in leds else
                f"used by {display[line]}" if line in display else "")

    if line != MAX6959_IRQ_LINE:
        codes = chip.cells("linux,keycodes")[line * MAX6959_KEYS_A_LINE:]
        return "scanned for keys" * any(codes[:MAX6959_KEYS_A_LINE])
    if "interrupts" in chip or "interrupts-extended" in chip:
        return "the chip's interrupt"
    return "the anode of SEG4 to SEG7" * (
        max([0, *leds, *display]) >= MAX6959_SEG4)


def consumer(use: Claim) -> str:
    """Returns the compatible, which for a key or an LED is its parent's."""
    return use.node.string("compatible") or (
        use.node.parent.string("compatible") if use.node.parent else "")


def direction(use: Claim) -> str:
    if "gpio-hog" in use.node:
        return "input" if "input" in use.node else "output"
    if READ.fullmatch(use.property) or consumer(use) in READERS:
        return "input"
    if DRIVEN.fullmatch(use.property) or consumer(use) in DRIVERS:
        return "output"
    return ""


def inability(use: Claim, inputs: range, drivable: range) -> str:
    line, wanted = use.cells[0], direction(use)
    if wanted == "input" and line not in inputs:
        return "cannot be an input; use a line that can"
    if wanted == "output" and line not in drivable:
        return "cannot be an output; use a line that can"
    if consumer(use) in INTERRUPTED:
        if consumer(use) != "gpio-keys":
            return "has no interrupt; use one of the host's pins"
        return ('has no interrupt; write "gpio-keys-polled" for "gpio-keys", '
                "and add poll-interval" if line in inputs else
                "cannot be an input; use a line that can")
    if consumer(use) in NEVER_SLEEP:
        return (f"is behind a bus, and too slow for {consumer(use)}; use one "
                "of the host's pins")
    if use.cells[-1] & (SINGLE_ENDED | OPEN_DRAIN) == SINGLE_ENDED and (
            use.cells[1:]):
        return "can only sink, and so is no open source; remove that flag"
    return ""


def check_flags(use: Claim, inputs: range) -> Iterator[Finding]:
    flags, said = use.cells[-1], f"{use.property} names {use.pin()}"
    if flags & PULLS:
        yield use.node.doubt(f"{said}, which has no pull-up or pull-down; fit "
                             "a resistor, and remove that flag", use.property)

    if "gpio-hog" in use.node or direction(use) == "input" or (
            not direction(use) and use.cells[0] in inputs):
        return
    # Whoever writes GPIO_OPEN_DRAIN for a logic input knows of the pull-up.
    if flags & OPEN_DRAIN and consumer(use) not in LOADS:
        return
    high, mend = not flags & ACTIVE_LOW, "make its flag GPIO_ACTIVE_LOW (1)"
    if consumer(use) == "regulator-fixed":
        # It goes by this property, whatever the flag is.
        high = "enable-active-high" in use.node
        mend = f"remove enable-active-high, and {mend}"
    if high:
        yield use.node.doubt(
            f"{said} as active high, but that output only sinks, so a load on "
            f"it is on while it reads as off; {mend}, unless the line has a "
            "pull-up and drives a logic input", use.property)


def check(chip: Node, part: Part, display: dict[int, str], tree: Tree,
          chips: Collection[Node]) -> Iterator[Finding]:
    yield from check_not_provided(chip, tree)
    count, inputs, drivable = abilities(chip, part)
    for use in users(chip, tree):
        line, name = use.cells[0], use.property
        said = f"{name} names line {line} of {chip.name}, which"
        # These come first, as gpio-controller would not mend them.
        if name.startswith("interrupts"):
            yield use.node.error(f"{said} has no interrupt; use one of the "
                                 "host's pins", name)
        elif name in LATCH and use.node.parent is chip.parent and (
                part.bus == "SPI" and use.node in chips):
            # wiring.py reports it.
            continue
        elif use.node in upstream(chip):
            yield use.node.error(
                f"{said} has no lines until this node's driver is ready, so "
                "the driver would wait for ever; use one of the host's pins",
                name)
        elif "gpio-controller" not in chip and not chip.in_base:
            mend = ("use another chip's" if part.family == "max7219" else
                    "add gpio-controller and #gpio-cells = <2> to the chip")
            yield use.node.error(f"{name} names a line of {chip.name}, which "
                                 f"has no GPIOs; {mend}", name)
        elif line >= count:
            yield use.node.error(f"{said} has the lines 0 to {count - 1}; use "
                                 "one of those", name)
        elif job := own_use(chip, part, display, line):
            yield use.node.error(f"{said} is {job}; use another line, or free "
                                 "this one", name)
        elif reason := inability(use, inputs, drivable):
            yield use.node.error(f"{said} {reason}", name)
        elif len(use.cells) != 2:
            yield use.node.error(f"{said} needs one flag after it; add "
                                 "GPIO_ACTIVE_LOW (1)", name)
        else:
            yield from check_flags(use, inputs)
