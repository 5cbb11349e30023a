# SPDX-License-Identifier: GPL-2.0-only
"""What the bindings cannot see of who has each of a chip's outputs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bindings import CHAIN, Part
from findings import Finding, counted, quoted, visible
from tree import Node, Tree
from wiring import check_unit_address

DISPLAYS = ("MAX6958", "MAX6959")
GPIO_LINES = {"MAX6946": 10, "MAX6947": 10, "MAX6958": 3, "MAX6959": 3,
              "MAX6964": 17, "MAX6965": 9}
MAX6946_LEAST_MICROAMP = 1250
MAX6964_LEVELS = 16
DIGITS, SEGMENTS, NO_POINT = 4, 7, 255
MARKS = {"maxim,decimal-points": "point", "maxim,colons": "colon"}
ORDER, MESSAGE = "maxim,segment-order", "maxim,default-message"
LEAST_PAGE = 4096


def leds(node: Node) -> list[Node]:
    """Returns a chip's LEDs, or the colours of a multi-led."""
    return [child for child in node.children.values()
            if child.enabled and "reg" in child and "gpio-hog" not in child
            and not child.name.startswith("gpio@")]


def channels(chip: Node) -> list[Node]:
    return [channel for led in leds(chip) for channel in leds(led) or [led]]


def outputs(channel: Node) -> list[int]:
    return channel.cells("led-sources") or channel.cells("reg")[:1]


def chain_outputs(chip: Node, part: Part) -> int:
    return (chip.number(CHAIN) or 1) * part.outputs


def gpio_lines(chip: Node, part: Part) -> int:
    if part.name not in GPIO_LINES:
        return chain_outputs(chip, part)
    return GPIO_LINES[part.name] + (chip.string("maxim,blink-input") == "gpio")


def text_outputs(chip: Node) -> Iterator[tuple[str, int]]:
    for digit in chip.cells("maxim,text-digits"):
        for segment in range(SEGMENTS if digit < DIGITS else 0):
            yield "maxim,text-digits", digit * SEGMENTS + segment
    for name in MARKS:
        for seg in chip.cells(name):
            if seg != NO_POINT:
                yield name, DIGITS * SEGMENTS + seg


def check_owners(chip: Node) -> Iterator[Finding]:
    owners: dict[int, str] = {}
    for name, output in text_outputs(chip):
        if owners.get(output) == name:
            yield chip.error(f"{name} has a value twice; give each once", name)
        elif output in owners:
            yield chip.error(f"{name} has a segment that {owners[output]} has "
                             "too; give each its own", name)
        owners[output] = name
    for channel in channels(chip):
        for output in outputs(channel):
            if output in owners:
                yield channel.error(
                    f"output {output} is used twice, also by {owners[output]}"
                    "; give each its own output")
            owners[output] = channel.name


def check_channel(channel: Node, chip: Node, part: Part) -> Iterator[Finding]:
    reg, used = channel.number("reg"), outputs(channel)
    if reg is None:
        return
    yield from check_unit_address(channel, "the LED is on", "output {}")
    if reg not in used:
        yield channel.error(f"led-sources lacks output {reg}, which reg names"
                            "; add it, or correct reg", "led-sources")

    if part.bus == "SPI" and reg >= (count := chain_outputs(chip, part)):
        yield channel.error(
            f"reg is {reg}, but this chain of {part.name} has the outputs 0 "
            f"to {count - 1}; correct reg, or the chip's "
            "#daisy-chained-devices", "reg")
    elif part.name in ("MAX6946", "MAX6947"):
        yield from check_max6946(channel)
    elif part.name in ("MAX6964", "MAX6965"):
        yield from check_max6964(channel, chip)


def check_max6946(channel: Node) -> Iterator[Finding]:
    limit = channel.number("led-max-microamp") or 0
    least = MAX6946_LEAST_MICROAMP * len(outputs(channel))
    # The binding has the least for one port.
    if MAX6946_LEAST_MICROAMP <= limit < least:
        yield channel.error(
            f"led-max-microamp is {limit}, and its ports together cannot go "
            f"below {least}; raise it, or use fewer ports", "led-max-microamp")


def check_max6964(channel: Node, chip: Node) -> Iterator[Finding]:
    if len({output // 8 for output in outputs(channel)}) > 1:
        yield channel.error(
            "led-sources has outputs that no single write can switch; keep "
            "them all in 0 to 7, or all in 8 to 15", "led-sources")

    level = channel.number("default-brightness") or 0
    most = 1 if outputs(channel)[1:] else MAX6964_LEVELS
    if "maxim,global-intensity" in channel:
        if channels(chip)[1:]:
            yield channel.error(
                "maxim,global-intensity drives all outputs, so it must be on "
                "the chip's only LED; remove it, or the other LEDs")
    elif level > most:
        yield channel.error(
            f"default-brightness is {level}, and {most} is the most for this "
            f"LED; use 0 to {most}", "default-brightness")


def check_text(chip: Node) -> Iterator[Finding]:
    taken = {output // SEGMENTS for channel in channels(chip)
             for output in outputs(channel)}
    digits = len(chip.cells("maxim,text-digits") or set(range(DIGITS)) - taken)
    for name, mark in MARKS.items():
        count = len(chip.cells(name))
        if count not in (0, digits):
            yield chip.error(
                f"{name} has {counted(count, 'value')} for "
                f"{counted(digits, 'text digit')}; give one for each, with "
                f"{NO_POINT} where there is no {mark}", name)
    for name in (ORDER, MESSAGE, "maxim,keep-message"):
        if name in chip and not digits:
            yield chip.error(f"{name} needs text digits, and LEDs have all "
                             "four; remove it, or free a digit", name)

    order = chip.cells(ORDER)
    if len(set(order)) < len(order):
        yield chip.error(f"{ORDER} has a segment twice; give each of 0 to 6 "
                         "once", ORDER)
    size = len(chip.string(MESSAGE).encode(errors="surrogateescape"))
    if size > LEAST_PAGE:
        yield chip.error(f"{MESSAGE} has {size} bytes, and {LEAST_PAGE} is "
                         "the most; shorten it", MESSAGE)


def check_leds(chip: Node) -> Iterator[Finding]:
    labels: dict[str, Node] = {}
    for led in filter(lambda node: node.enabled, chip.children.values()):
        level = led.number("default-brightness") or 0
        limit = led.number("max-brightness")
        if limit and level > limit:
            yield led.error(f"default-brightness is {level}, above the "
                            f"max-brightness of {limit}; lower it",
                            "default-brightness")
        if led.name.startswith("multi-led") and not leds(led):
            yield led.error("this multi-led has no colours; give it a led@N "
                            "child, with a reg, for each")
        label = led.string("label")
        if visible(label) != label:
            yield led.doubt(f"label is {quoted(label)}, a name that is hard "
                            "to type; take that character out", "label")
        if label and labels.setdefault(label, led) is not led:
            yield led.doubt(f"{labels[label].name} has the label "
                            f"{quoted(label)} too, so the kernel renames one; "
                            "give each LED its own", "label")


def users(chip: Node, tree: Tree) -> Iterator[tuple[Node, str, int]]:
    """Yields each node that has a line of the chip, the property, the line."""
    for node in tree.walk():
        if not node.enabled or node.parent and not node.parent.enabled:
            continue
        for name in node.properties:
            if re.fullmatch("(.+-)?gpios?", name):
                for provider, cells in node.specifiers(name):
                    if provider is chip and cells:
                        yield node, name, cells[0]


def check_users(chip: Node, part: Part, tree: Tree) -> Iterator[Finding]:
    # A display's lines are other pins than its segments.
    owners = {} if part.name in DISPLAYS else {
        output: channel for channel in channels(chip)
        for output in outputs(channel)}
    lines = list(users(chip, tree)) + [
        (hog, "gpios", line) for hog in chip.children.values()
        if "gpio-hog" in hog and hog.enabled
        for line in hog.cells("gpios")[::2]]
    for node, name, line in lines:
        if "gpio-controller" not in chip and not chip.in_base:
            yield node.error(
                f"{name} names a line of {chip.name}, which has no GPIOs; add "
                "gpio-controller and #gpio-cells = <2> to the chip", name)
        elif line >= (count := gpio_lines(chip, part)):
            yield node.error(
                f"{name} names line {line} of {chip.name}, which has the "
                f"lines 0 to {count - 1}; use one of those", name)
        elif line in owners:
            yield node.error(
                f"{name} names line {line} of {chip.name}, which is the LED "
                f"{owners[line].name}; use another line, or remove that LED",
                name)


def check(chip: Node, part: Part, tree: Tree) -> Iterator[Finding]:
    for channel in channels(chip):
        yield from check_channel(channel, chip, part)
    yield from check_owners(chip)
    yield from check_text(chip)
    yield from check_leds(chip)
    yield from check_users(chip, part, tree)
