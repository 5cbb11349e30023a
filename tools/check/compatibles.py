# SPDX-License-Identifier: GPL-2.0-only
"""Finds the nodes of our chips, and reports a misspelt compatible."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bindings import Part
from findings import Finding, essence, listed, quoted, slips
from nodes import Node

# Real parts whose numbers are close to ours, and so may be meant.
SENSORS_AND_CLOCKS = re.compile(r"max(66\d\d|690[02]|6916)")
LED_DRIVERS = re.compile(r"max6956|tlc5971")
IN_MAINLINE = re.compile(r"tlc591(08|16)|max73\d\d")


def part_of(node: Node, parts: dict[str, Part]) -> Part | None:
    return next((parts[name] for name in node.strings("compatible")
                 if name in parts), None)


def near_miss(node: Node, typed: str,
              parts: dict[str, Part]) -> Iterator[Finding]:
    short = essence(typed)
    has_leds = any(re.match("led|display", each.name) for each in node.walk())
    if IN_MAINLINE.fullmatch(short) or (SENSORS_AND_CLOCKS.fullmatch(short)
                                        and not has_leds):
        return

    sure, close = [], []
    for name in parts:
        number = essence(name)
        vendor = typed.rpartition(",")[0] in ("", name.partition(",")[0])
        digits = re.sub(r"\D", "", short) == re.sub(r"\D", "", number)
        # A wrong separator leaves the vendor in it; a package adds letters.
        inside = re.fullmatch(rf"[a-z]*{number}([a-z]\w*)?", short)
        one_slip = slips(short, number) == 1
        if (sorted(short) == sorted(number) and slips(short, number) <= 1 or
                vendor and (inside or digits and one_slip) or
                typed == name.replace(",max", ",")):
            sure.append(name)
        elif inside or one_slip:
            close.append(name)

    if SENSORS_AND_CLOCKS.fullmatch(short) or LED_DRIVERS.fullmatch(short):
        sure, close = [], sure or close
    exact = [name for name in sure if essence(name) == short]
    if meant := exact or sure:
        yield node.error(f"no driver has the compatible {quoted(typed)}; "
                         f"write {listed(map(quoted, meant))}", "compatible")
    elif close:
        yield node.doubt(
            f"none of our drivers has the compatible {quoted(typed)}; unless "
            "it is another driver's part, write "
            f"{listed(map(quoted, close))}", "compatible")


def check_list(chip: Node, part: Part) -> Iterator[Finding]:
    if chip.strings("compatible")[1:]:
        yield chip.doubt("compatible is a list, which works, but the binding "
                         f"allows only one; write {quoted(part.compatible)} "
                         "alone", "compatible")


def check(node: Node, parts: dict[str, Part]) -> Iterator[Finding]:
    """For a node that is no chip of ours."""
    for typed in node.strings("compatible"):
        yield from near_miss(node, typed, parts)
    if "compatible" in node:
        return
    for name in node.properties:
        if node.string(name) in parts and slips(name.lower(),
                                                "compatible") <= 3:
            yield node.error(f"no driver looks at {name}; write compatible",
                             name)
