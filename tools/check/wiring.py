# SPDX-License-Identifier: GPL-2.0-only
"""Checks a chip's bus, address, control pins and interrupt.

The bindings cannot do this, because they see only the chip's own node.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from bindings import Part, constants, read_part
from findings import Finding, counted, listed, quoted
from nodes import Node

# A pin's name, whether it is active low, and what the wrong flag does.
PINS = {
    "reset": ("RST", True, "the chip is held in reset"),
    "enable": ("OE", True, "the LEDs are dark when they should be lit"),
    "latch": ("LE", False, "the LEDs show bits as they pass"),
}
LATCH = ("latch-gpios", "latch-gpio")
BOTH_EDGES = 3


def holds_buses(node: Node) -> bool:
    return bool(re.fullmatch(r"/|&?(soc|axi)(@.*)?", node.name))


def upstream(first: Node) -> list[Node]:
    """Returns a node, and the buses and muxes through which it is reached."""
    passed, node = [], first
    while node not in passed and not holds_buses(node):
        passed.append(node)
        node = node.target("i2c-parent") or node.parent or node
    return passed


def check_enabled(first: Node, user: str) -> Iterator[Finding]:
    """Follows a bus or a PWM up to the node of the base that it needs."""
    for node in upstream(first):
        if not node.enabled:
            yield node.error(
                f"status is {quoted(node.string('status'))}, so {user} gets "
                'no driver; write status = "okay"', "status")
            return
        if node.in_base:
            if "status" not in node:
                yield node.doubt(
                    f'status = "okay" is missing, so on most boards {user} '
                    "gets no driver; add it, unless the base tree or "
                    "config.txt enables this node")
            return


def check_bus(chip: Node, part: Part, bus: Node) -> Iterator[Finding]:
    usual = "&spi0" if part.bus == "SPI" else "&i2c1"
    named = re.fullmatch(r"&?[a-z]{0,2}(i2c|spi)\d*(@.*)?", bus.name)
    kind = named[1].upper() if named else part.bus
    if holds_buses(bus) or bus.name == "&gpio":
        yield chip.error(f"the {part.name} is on no bus; move its node into "
                         f"that of an {part.bus} bus, such as {usual}")
    elif kind != part.bus and ("compatible" not in bus or
                               bus.name.startswith(f"{kind.lower()}@")):
        yield chip.error(f"the {part.name} is an {part.bus} chip, and this is "
                         f"an {kind} bus; move its node to one such as "
                         f"{usual}, or correct the compatible")
    else:
        for finding in check_enabled(bus, "a chip on this bus"):
            yield finding._replace(file=finding.file or chip.file)
        yield from check_address(chip, part)
        yield from check_neighbours(chip, part, bus)


def check_address(chip: Node, part: Part) -> Iterator[Finding]:
    address, possible = chip.number("reg"), part.addresses
    if address is None:
        return
    if not possible or address in possible:
        yield from check_unit_address(chip, "the chip is at", "{:#x}")
        return

    mend = "correct reg"
    for other in constants(part.binding["properties"]["compatible"]):
        if address in read_part(other, part.binding).addresses:
            mend += f", or the compatible if the chip is a {quoted(other)}"
    if int(str(address), 16) in possible and (
            address >> 1 not in possible or chip.name.endswith(f"@{address}")):
        mend = f"{address} is decimal, so write reg = <0x{address}>"
    elif address >> 1 in possible:
        mend = ("reg leaves out the read/write bit, so write "
                f"reg = <{address >> 1:#x}>")
    yield chip.error(
        f"the {part.name} cannot have the address {address:#x}, only "
        f"{listed(map(hex, possible))}; {mend}", "reg")


def check_unit_address(node: Node, what: str, form: str) -> Iterator[Finding]:
    name, _, unit = node.name.partition("@")
    reg = node.number("reg")
    if (reg is not None and re.fullmatch("(0x)?[0-9a-fA-F]+", unit) and
            int(unit, 16) != reg):
        yield node.doubt(
            f"by its reg {what} {form.format(reg)}, but the hexadecimal "
            f"number in its name says {form.format(int(unit, 16))}; correct "
            f"reg, or name the node {name}@{reg:x}")


def has_latch(chip: Node) -> bool:
    return any(name in chip for name in LATCH)


def needed_to_set(provider: Node) -> list[Node]:
    """Returns the nodes that take part when a line of `provider` is set."""
    needed = [provider]
    for node in needed:
        more = upstream(node) + [
            target for name in (*LATCH, "cs-gpios")
            for target, _ in node.specifiers(name)]
        needed += [each for each in dict.fromkeys(more) if each not in needed]
    return needed


def check_latch(chip: Node) -> Iterator[Finding]:
    """The driver keeps the SPI bus locked while it pulses LE."""
    for name in LATCH:
        provider = chip.target(name)
        if provider and chip.parent in needed_to_set(provider):
            where = ("is on" if provider.parent is chip.parent else
                     "is set through")
            yield chip.error(
                f"{name} is a line of {provider.name}, which {where} the same "
                "SPI bus, and the driver keeps that bus locked while it "
                "pulses LE; use one of the host's pins", name)


def check_neighbours(chip: Node, part: Part, bus: Node) -> Iterator[Finding]:
    others = [node for node in bus.children.values() if node is not chip and
              node.enabled and node.number("reg") is not None]
    place = "chip select" if part.bus == "SPI" else "address"
    for other in others:
        if other.number("reg") != chip.number("reg"):
            continue
        if other.in_base and "compatible" not in other:
            label = f"&spidev{other.number('reg')}"
            yield chip.doubt(
                "on Raspberry Pi OS and the test board, spidev holds this "
                f'chip select; for those, put {label} {{ status = "disabled"; '
                "}; first in the overlay")
        else:
            yield chip.error(f"{other.name} has the same {place}; change one "
                             "of them, or disable it", "reg")
        return

    if part.family == "max6971" and others and not has_latch(chip):
        names = listed((other.name for other in others), "and")
        yield chip.doubt(
            f"without latch-gpios, the LEDs show all that is sent to {names}; "
            "move LE to a GPIO, or disable the bus's other devices")


def check_gpio(chip: Node, name: str, pin: str, active_low: bool,
               effect: str) -> Iterator[Finding]:
    for provider, cells in chip.specifiers(name):
        flag = "GPIO_ACTIVE_LOW" if active_low else "GPIO_ACTIVE_HIGH"
        needed = provider.number("#gpio-cells")
        if needed is None and not provider.in_base:
            yield chip.error(f"{name} refers to {provider.title}, which has "
                             "no #gpio-cells; name a GPIO controller", name)
        elif (len(cells) < 2 and needed != 1 or
              needed not in (None, len(cells))):
            report = (chip.error if needed or provider.name == "&gpio"
                      else chip.doubt)
            yield report(
                f"{name} has {counted(len(cells), 'number')} after "
                f"{provider.title}, and needs {needed or 2}; give the line "
                f"and then its flag, {flag}", name)
        elif cells[1:] and bool(cells[-1] & 1) != active_low:
            right, wrong = ("low", "high") if active_low else ("high", "low")
            yield chip.doubt(
                f"{name} is active {wrong}, but {pin} is active {right}, so "
                f"{effect}; make its flag {flag} ({int(active_low)}), unless "
                "the board inverts that line", name)


def check_pwm(chip: Node, part: Part) -> Iterator[Finding]:
    for provider, cells in chip.specifiers("pwms"):
        for finding in check_enabled(provider, "a chip that uses this PWM"):
            yield finding._replace(file=finding.file or chip.file)
        if part.bus != "SPI":
            continue
        if cells[1:2] == [0]:
            yield chip.error("pwms has a period of 0; give one in ns after "
                             "the channel, such as 100000", "pwms")
        elif not (cells[2:] and cells[-1] & 1):
            yield chip.doubt(
                "pwms is active high, but OE is active low, so the dimmer "
                "works backwards; make its flag PWM_POLARITY_INVERTED (1), "
                "unless the board inverts that line", "pwms")


def check_interrupt_parent(chip: Node) -> Iterator[Finding]:
    cells, parent = chip.cells("interrupts"), chip.interrupt_parent()
    mend = "add the GPIO controller of its pin: interrupt-parent = <&gpio>"
    if not cells or "interrupts-extended" in chip:
        return
    if not parent:
        # A processor's own interrupt controller takes three cells.
        report = chip.doubt if cells[2:] else chip.error
        yield report("interrupts has no interrupt-parent, so its number is "
                     f"no GPIO's; {mend}", "interrupts")
    elif "interrupt-parent" not in chip and not (
            parent.in_base or "gpio-controller" in parent):
        fits = len(cells) == parent.number("#interrupt-cells")
        yield (chip.doubt if fits else chip.error)(
            "interrupts has no interrupt-parent, so its number is one of "
            f"{parent.title}, and no GPIO's; {mend}", "interrupts")
    elif not parent.in_base and len(cells) != parent.number(
            "#interrupt-cells"):
        yield chip.error(
            f"interrupts has {counted(len(cells), 'number')}, and "
            f"{parent.title} takes {parent.number('#interrupt-cells') or 0}; "
            "correct it, or interrupt-parent", "interrupts")


def check_keypad(chip: Node, part: Part) -> Iterator[Finding]:
    yield from check_interrupt_parent(chip)
    cells = chip.cells("interrupts") + chip.cells("interrupts-extended")[1:]
    if cells[1:] and cells[-1] == BOTH_EDGES:
        yield chip.error("the interrupt is on both edges, and IRQ/SEG9 has "
                         "one polarity; write IRQ_TYPE_LEVEL_LOW")
    for name in "linux,keycodes", "gpio-controller":
        if part.name == "MAX6958" and name in chip:
            yield chip.doubt(
                f"{name} needs pins that only the MAX6959 has; remove it, or "
                'write "maxim,max6959" if that is the chip', name)


def check(chip: Node, part: Part) -> Iterator[Finding]:
    if chip.parent:
        yield from check_bus(chip, part, chip.parent)
    elif re.fullmatch(r"/|&(i2c|spi)(\d+|_\w+)", chip.name):
        yield chip.error(
            f"the compatible of the {part.name} replaces this node's own; "
            "move the chip's properties into a child node, such as "
            "led-controller@N", "compatible")
    for stem, pin in PINS.items():
        for name in (f"{stem}-gpios", f"{stem}-gpio"):
            yield from check_gpio(chip, name, *pin)
    yield from check_pwm(chip, part)
    if part.family == "max6971":
        yield from check_latch(chip)
    if part.family == "max6959":
        yield from check_keypad(chip, part)
    if part.bus == "SPI" and "spi-cs-high" in chip and not has_latch(chip):
        yield chip.doubt(
            "with spi-cs-high, the chip select latches at the wrong end of a "
            "frame; remove it, unless the board inverts that line",
            "spi-cs-high")
