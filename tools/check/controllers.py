# SPDX-License-Identifier: GPL-2.0-only
"""Checks what a chip needs of the host's SPI or I2C controller.

These needs come from the controller's Linux driver, and most concern a
Raspberry Pi. An overlay without a board's tree does not say which controller
there is, so a Pi's is assumed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import lines
import pins
from bindings import Part
from findings import Finding, counted
from nodes import Node
from tree import Tree
from wiring import has_latch, upstream

PI = re.compile(r"brcm,bcm2[78]\d\d|raspberrypi,.+")
PI_SPI, PI_AUX_SPI = "brcm,bcm2835-spi", "brcm,bcm2835-aux-spi"
PI_I2C = ("brcm,bcm2835-i2c", "brcm,bcm2711-i2c")
# A Pi 5 has this controller, and so have many other boards.
DESIGNWARE_SPI = "snps,dw-apb-ssi"

PI_SPI0_NODE, PI_SPI0_OUTPUTS = "spi@7e204000", {10, 11}
PI_AUX_BUSES = ("&spi1", "&spi2")
PI_SELECTS, PI_AUX_SELECTS = 2, 3
POWER_SWITCHES = ("gpio-poweroff", "gpio-restart")


def is_pi(compatibles: list[str]) -> bool:
    return any(map(PI.fullmatch, compatibles))


def select_gpios(bus: Node) -> list[bool]:
    """Returns whether each entry of cs-gpios is a GPIO, which <0> is not."""
    value = bus.properties.get("cs-gpios")
    if not value:
        return []
    found, index = [], 0
    while index < len(value.cells()):
        provider = value.references.get(index)
        found.append(provider is not None)
        index += 1 + (provider.number("#gpio-cells") or 2 if provider else 0)
    return found


def has_pins(bus: Node, tree: Tree) -> bool:
    names = bus.strings("pinctrl-names")
    if "default" in names and bus.target(f"pinctrl-{names.index('default')}"):
        return True
    # On older Pis, the pin controller's own node gives SPI0 its pins.
    return bus.name == PI_SPI0_NODE and PI_SPI0_OUTPUTS <= {
        claim.cells[0] for claim in pins.claims(tree)
        if claim.property == "pinctrl-0" and claim.node is claim.provider}


def check_pins(chip: Node, bus: Node, tree: Tree) -> Iterator[Finding]:
    if has_pins(bus, tree):
        return
    group = "&spi0_gpio7" if bus.name == PI_SPI0_NODE else "&..."
    yield bus.doubt(
        f"this bus has no pins, so no clock or data reaches {chip.name}; give "
        f'it pinctrl-names = "default" and pinctrl-0 = <{group}>, unless a '
        "gpio= line of config.txt sets the pins")


def check_select(chip: Node, part: Part, bus: Node,
                 tree: Tree) -> Iterator[Finding]:
    select, gpios = chip.number("reg") or 0, select_gpios(bus)
    drivers = bus.strings("compatible")
    if any(gpios[select:select + 1]):
        return

    # The bus is the base tree's, which may have more than an overlay shows.
    unseen = bus.in_base and re.fullmatch(r"&spi[0-6]", bus.name)
    is_aux = PI_AUX_SPI in drivers or bus.name in PI_AUX_BUSES
    count = max(len(gpios), PI_AUX_SELECTS if is_aux else PI_SELECTS)
    too_high = (f"reg is chip select {select}, but on a Raspberry Pi this bus "
                f"has {counted(count, 'select')}; use 0 to {count - 1}, or "
                "add a GPIO for it to the bus's cs-gpios")
    said = f"cs-gpios has no GPIO for chip select {select}"

    if PI_SPI in drivers or PI_AUX_SPI in drivers:
        mend = ("write cs-gpios = <&gpio 8 1>, <&gpio 7 1>"
                if bus.name == PI_SPI0_NODE else "add one")
        yield chip.error(too_high, "reg") if select >= count else bus.error(
            f"{said}, and the Raspberry Pi's driver cannot select {chip.name} "
            f"properly without one; {mend}")
    elif unseen and select >= count:
        if is_pi(tree.boards_of.get(chip.file, [])):
            yield chip.error(too_high, "reg")
        elif bus.name == "&spi0":
            yield chip.doubt(too_high, "reg")
    elif DESIGNWARE_SPI in drivers and not has_latch(chip):
        yield bus.doubt(
            f"{said}, and this controller ends its own chip select whenever "
            f"its FIFO runs empty, so the {part.name} may latch a part of a "
            "frame; add one")


def cannot_switch_power(chip: Node, part: Part) -> str:
    """Returns why the chip's lines cannot be set at power-off, or nothing."""
    for node in upstream(chip.parent) if chip.parent else ():
        drivers = node.strings("compatible")
        unseen = node.in_base and not drivers
        if PI_SPI in drivers or (unseen and part.bus == "SPI" and
                                 node.name not in PI_AUX_BUSES):
            return "spi-bcm2835 has removed the chip by then"
        if set(PI_I2C) & set(drivers) or (unseen and part.bus == "I2C"):
            return "i2c-bcm2835 has no atomic transfers"
    return ""


def check_power_switches(chip: Node, part: Part,
                         tree: Tree) -> Iterator[Finding]:
    why = cannot_switch_power(chip, part)
    for use in lines.users(chip, tree) if why else ():
        if (driver := lines.consumer(use)) in POWER_SWITCHES:
            yield use.node.doubt(
                f"{use.property} names line {use.cells[0]} of {chip.name}, "
                f"which {driver} cannot set on a Raspberry Pi, as {why}; use "
                "one of the host's pins", use.property)


def check(chip: Node, part: Part, tree: Tree) -> Iterator[Finding]:
    yield from check_power_switches(chip, part, tree)
    bus = chip.parent
    # wiring.py reports a disabled bus.
    if part.bus != "SPI" or not bus or not bus.enabled:
        return

    drivers = bus.strings("compatible")
    yield from check_select(chip, part, bus, tree)
    if PI_SPI in drivers or PI_AUX_SPI in drivers or (
            DESIGNWARE_SPI in drivers and tree.board and
            is_pi(tree.find("/").strings("compatible"))):
        yield from check_pins(chip, bus, tree)
