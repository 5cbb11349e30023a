# SPDX-License-Identifier: GPL-2.0-only
"""Reports a property that a binding allows, but that the driver ignores.

An example is default-brightness in an LED whose default-state is "off".
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from bindings import Part
from findings import Finding, nearest
from nodes import Node
from outputs import leds

OF_AN_OUTPUT = ("led-sources", "active-low", "inactive-high-impedance")
OF_A_WHOLE_LED = (
    "label", "function", "function-enumerator", "default-state",
    "default-brightness", "linux,default-trigger", "led-pattern",
    "trigger-sources", "retain-state-shutdown", "panic-indicator")
OF_A_HOG = ("gpio-hog", "gpios", "input", "output-low", "output-high",
            "line-name", "status", "phandle", "linux,phandle")
# The kernel's schemas allow these in any node, and one family reads each.
READ_BY = {"interrupt-parent": "max6959", "assigned-clock.+": "max6946",
           "pinctrl-.+": ""}
FOR_A_CONTROLLER = re.compile("(cdns|fsl|nvidia|pl022|st),")


def no_effect(node: Node, names: tuple[str, ...],
              why: str) -> Iterator[Finding]:
    for name in names:
        if name in node.properties:
            yield node.doubt(f"{name} has no effect {why}", name)


def check_led(led: Node, part: Part) -> Iterator[Finding]:
    is_dimmer = led.name == "dimmer"
    if is_dimmer:
        limit = ("led-max-microamp",) * (part.family == "max6946")
        yield from no_effect(led, OF_AN_OUTPUT + limit,
                             "on the dimmer; move it to an LED")
    elif leds(led):
        yield from no_effect(led, ("led-sources",),
                             "on a multi-led; move it to a colour")
    yield from no_effect(led, ("default-intensity",),
                         "but on a colour of a multi-led; remove it")
    if (led.string("default-state") or ("on" if is_dimmer else "off")) in (
            "off", "keep"):
        yield from no_effect(led, ("default-brightness",),
                             'without default-state = "on"; write that')
    for colour in leds(led):
        yield from no_effect(colour, OF_A_WHOLE_LED,
                             f"on a colour; move it up to {led.name}")


def check_hog(hog: Node) -> Iterator[Finding]:
    for name in hog.properties:
        if name not in OF_A_HOG and not name.startswith(("bootph-", "u-boot")):
            meant = nearest(name, OF_A_HOG)
            yield hog.error(
                f"{name} is not a property of a hog, and has no effect; " +
                (f"write {meant}" if meant else "remove it"), name)
    for child in hog.children.values():
        yield child.error("a hog can have no children; remove this node")


def check_strangers(node: Node, family: str) -> Iterator[Finding]:
    yield from no_effect(node, tuple(
        name for name in node.properties for pattern, reader in READ_BY.items()
        if re.fullmatch(pattern, name) and not (family and
                                                reader in ("", family))),
        "here; remove it")


def check_for_controller(chip: Node, bus: Node) -> Iterator[Finding]:
    makers = " ".join(bus.strings("compatible"))
    yield from no_effect(chip, tuple(
        name for name in chip.properties
        if (found := FOR_A_CONTROLLER.match(name)) and found[1] not in makers),
        "with this SPI controller; remove it")


def check(chip: Node, part: Part) -> Iterator[Finding]:
    has_lines = "gpio-controller" in chip or chip.in_base
    yield from check_strangers(chip, part.family)
    if part.bus == "SPI" and chip.parent and "compatible" in chip.parent:
        yield from check_for_controller(chip, chip.parent)
    if not has_lines:
        yield from no_effect(chip, ("gpio-line-names", "gpio-reserved-ranges"),
                             "without gpio-controller; add that, or remove it")
    for child in filter(lambda node: node.enabled, chip.children.values()):
        if "gpio-hog" in child:
            yield from check_hog(child)
        elif child.name.startswith("gpio@") and not has_lines:
            yield child.doubt("this node has no effect without "
                              "gpio-controller; add that, or remove it")
        elif child.name == "dimmer" or "reg" in child:
            yield from check_led(child, part)
            for node in child.walk():
                yield from check_strangers(node, "")
        elif child.name == "matrix" or child.is_zone:
            yield from check_strangers(child, "")
