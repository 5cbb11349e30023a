# SPDX-License-Identifier: GPL-2.0-only
"""Checks a chip's zones, where the bindings cannot.

A zone is a part of the chip's matrix, or some of its digits, that is a display
of its own. Zones may overlap, so each is checked by itself.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import display
from bindings import Part
from display import AREA, DIGITS, MESSAGE, Digits
from findings import Finding
from nodes import Node

MOST_ZONES = 32


def check_area(zone: Node, chip: Node, part: Part) -> Iterator[Finding]:
    matrix, area = display.matrix_of(chip, part), zone.cells(AREA)
    # The binding reports a matrix that is absent, and a wrong count of values.
    if not matrix and "matrix" in chip:
        yield zone.error(f"{AREA} needs the chip's matrix, and that node is "
                         "disabled or is an LED; correct it", AREA)
    if not matrix or len(area) != 4:
        return

    x, y, width, height = area
    columns, rows = display.size_of(matrix, chip, part)
    if columns and rows and (x + width > columns or y + height > rows):
        yield zone.error(
            f"{AREA} is {width} x {height} LEDs at {x}, {y}, which is not "
            f"inside the matrix of {columns} x {rows}; correct it, as "
            "<x y width height> with 0, 0 at the top left", AREA)
    if MESSAGE in zone and 0 < height < display.FONT_ROWS:
        yield zone.error(
            f"{MESSAGE} needs a zone of {display.FONT_ROWS} rows, and this "
            f"one has {height}; remove it", MESSAGE)


def check_digits(zone: Node, chip: Node, part: Part) -> Iterator[Finding]:
    digits = Digits(chip, part, zone)
    yield from display.check_digits(digits, part)

    if not display.matrix_of(chip, part):
        return
    shared = digits.owners().keys() & display.own_outputs(chip, part).keys()
    if shared:
        yield zone.doubt(
            f"output {min(shared)} of these digits is also an LED of the "
            "matrix, so each would overwrite the other; use digits after the "
            "matrix's last output, or give the matrix a smaller width", DIGITS)


def covered_by(node: Node, chip: Node, part: Part) -> set[object]:
    """Returns the outputs of digits, or the (x, y) of a matrix's LEDs."""
    matrix = display.matrix_of(chip, part)
    if not matrix or DIGITS in node:
        return set(Digits(chip, part, node).owners())

    columns, rows = display.size_of(matrix, chip, part)
    area = [0, 0, columns, rows] if node is chip else node.cells(AREA)
    if len(area) != 4 or not display.own_outputs(chip, part):
        return set()
    x, y, width, height = area
    return set(product(range(x, min(x + width, columns)),
                       range(y, min(y + height, rows))))


def check_messages(zones: list[Node], chip: Node,
                   part: Part) -> Iterator[Finding]:
    earlier: dict[Node, set[object]] = {}
    for node in chip, *zones:
        if MESSAGE not in node:
            continue
        covered = covered_by(node, chip, part)
        for other in [each for each in earlier if earlier[each] & covered][:1]:
            yield node.doubt(
                f"this zone overlaps {other.name}, and both have a {MESSAGE}, "
                "so one overwrites the other; remove one of them", MESSAGE)
        earlier[node] = covered


def check(chip: Node, part: Part) -> Iterator[Finding]:
    zones = display.zones_of(chip, part)
    for zone in zones[MOST_ZONES:][:1]:
        yield zone.error(f"the chip has {len(zones)} zones, and {MOST_ZONES} "
                         "is the most; remove this one and those after it")
    for zone in zones:
        if AREA in zone:
            yield from check_area(zone, chip, part)
        elif zone.cells(DIGITS):
            yield from check_digits(zone, chip, part)
        yield from display.check_message_size(zone)
    if zones:
        yield from check_messages(zones, chip, part)
