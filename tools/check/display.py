# SPDX-License-Identifier: GPL-2.0-only
"""Checks a chip's digits or matrix, where the bindings cannot.

A binding cannot compare one property with another, such as a matrix's size
with the length of the chain.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import outputs
from bindings import CHAIN, Part
from findings import Finding, counted
from nodes import Node

DIGITS, ORDER = "maxim,text-digits", "maxim,segment-order"
POINTS, COLONS = "maxim,decimal-points", "maxim,colons"
MESSAGE, BLOCK = "maxim,default-message", "maxim,block-size"
AREA = "maxim,area"
MARKS = {POINTS: "point", COLONS: "colon"}
SEGMENTS, NO_MARK = 7, 255
MAX6959_DIGITS, MAX7219_DIGITS = 4, 8
FAMILIES = ("max6959", "max6971", "max7219")
FONT_ROWS = 7
LEAST_PAGE = 4096


def matrix_of(chip: Node, part: Part) -> Node | None:
    matrix = chip.children.get("matrix")
    can_have_one = part.family in ("max6971", "max7219")
    return matrix if (matrix and matrix.enabled and can_have_one and
                      not matrix.is_led) else None


def block_of(matrix: Node, part: Part) -> list[int]:
    """Returns nothing where the whole matrix is one block."""
    return matrix.cells(BLOCK) or [8, 8] * (part.family == "max7219")


def size_of(matrix: Node, chip: Node, part: Part) -> tuple[int, int]:
    """Without a width, a matrix is as many blocks wide as the chain fills."""
    height = matrix.number("height") or 0
    if "width" in matrix or not height:
        return matrix.number("width") or 0, height
    step = next(iter(block_of(matrix, part)), 1) or 1
    return outputs.count(chip, part) // height // step * step, height


def zones_of(chip: Node, part: Part) -> list[Node]:
    return [child for child in chip.children.values()
            if child.enabled and child.is_zone and part.family in FAMILIES]


class Digits:
    """The text digits that `node` describes, which is the chip or a zone."""

    def __init__(self, chip: Node, part: Part, node: Node) -> None:
        self.node, self.is_max6959 = node, part.family == "max6959"
        self.width = SEGMENTS + (not self.is_max6959)
        self.count = (MAX6959_DIGITS if self.is_max6959 else
                      outputs.count(chip, part) // self.width)
        self.leds = outputs.led_outputs(chip)

        self.order = chip.cells(ORDER)
        if (self.is_max6959 or len(set(self.order)) != SEGMENTS or
                max(self.order) >= self.width):
            self.order = list(range(SEGMENTS))

        self.text = node.cells(DIGITS)
        if node is chip and not (self.text or part.family == "max6971" or
                                 matrix_of(chip, part)):
            taken = {output // self.width for output in self.leds}
            self.text = sorted(set(range(self.count)) - taken)

    def mark(self, value: int) -> int:
        if self.is_max6959:
            return self.count * self.width + value
        return value * self.width + min(set(range(self.width)) -
                                        set(self.order))

    def claims(self) -> Iterator[tuple[str, int]]:
        for digit in self.text:
            for segment in self.order if digit < self.count else []:
                yield DIGITS, digit * self.width + segment
        for name in MARKS:
            for value in self.node.cells(name):
                if value != NO_MARK:
                    yield name, self.mark(value)

    def default_points(self) -> list[int]:
        if self.is_max6959 or POINTS in self.node:
            return []
        return [output for output in map(self.mark, self.text)
                if output not in self.leds]

    def owners(self) -> dict[int, str]:
        """Returns the property that has each output of these digits."""
        return {**dict.fromkeys(self.default_points(),
                                f"the default {POINTS}"),
                **{output: name for name, output in self.claims()}}


def own_outputs(chip: Node, part: Part) -> dict[int, str]:
    """Returns what has each output of the chip's own digits or matrix."""
    if matrix := matrix_of(chip, part):
        size = math.prod(size_of(matrix, chip, part))
        fits = size <= outputs.count(chip, part)
        return dict.fromkeys(range(size if fits else 0), "the matrix")
    return Digits(chip, part, chip).owners() if part.family in FAMILIES else {}


def owners(chip: Node, part: Part) -> dict[int, str]:
    """Returns what has each output of the display, with its zones."""
    found = own_outputs(chip, part)
    for zone in zones_of(chip, part):
        for output, name in Digits(chip, part, zone).owners().items():
            found.setdefault(output, f"{name} of {zone.name}")
    return found


def check_claims(digits: Digits) -> Iterator[Finding]:
    node = digits.node
    taken: dict[int, str] = {}
    for name, output in digits.claims():
        if taken.get(output) == name:
            yield node.error(f"{name} has a value twice; give each once", name)
        elif output in taken:
            yield node.error(f"{name} has a segment that {taken[output]} has "
                             "too; give each its own", name)
        taken[output] = name

    # The MAX6959's binding has its limits.
    for name in () if digits.is_max6959 else (DIGITS, *MARKS):
        for digit in node.cells(name):
            if digit >= digits.count and (name == DIGITS or digit != NO_MARK):
                yield node.error(
                    f"{name} has the digit {digit}, but this chain has the "
                    f"digits 0 to {digits.count - 1}; correct it, or {CHAIN}",
                    name)
                break


def check_direction(node: Node) -> Iterator[Finding]:
    """Doubts a MAX7219's digits that are listed from DIG0 upwards."""
    text = node.cells(DIGITS)
    rising = [left < right for left, right in zip(text, text[1:])
              if left // MAX7219_DIGITS == right // MAX7219_DIGITS]
    if rising and all(rising):
        yield node.doubt(
            f"{DIGITS} counts upwards from the left, but the common board has "
            "DIG0 at the right, and would show the text mirrored; unless "
            "yours has it at the left, list the digits backwards, or give our "
            "overlay the parameter reverse", DIGITS)


def check_digits(digits: Digits, part: Part) -> Iterator[Finding]:
    node = digits.node
    yield from check_claims(digits)
    if part.family == "max7219":
        yield from check_direction(node)
    # On a shift register, the binding asks for the digits.
    if part.family == "max6971" and not digits.text:
        return

    for name, mark in MARKS.items():
        count = len(node.cells(name))
        if count not in (0, len(digits.text)):
            yield node.error(
                f"{name} has {counted(count, 'value')} for "
                f"{counted(len(digits.text), 'text digit')}; give one for "
                f"each, with {NO_MARK} where there is no {mark}", name)


def check_own_digits(chip: Node, part: Part) -> Iterator[Finding]:
    digits = Digits(chip, part, chip)
    yield from check_digits(digits, part)
    if digits.text or part.family == "max6971":
        return

    in_zones = any(DIGITS in zone for zone in zones_of(chip, part))
    for name in (ORDER,) * (not in_zones) + (MESSAGE, "maxim,keep-message"):
        if name in chip:
            yield chip.error(f"{name} needs text digits, and LEDs have them "
                             "all; remove it, or free a digit", name)


def check_matrix(matrix: Node, chip: Node, part: Part) -> Iterator[Finding]:
    width, height = size_of(matrix, chip, part)
    block, names = block_of(matrix, part), "width and height make"
    if "width" not in matrix and not width:
        width = max([1, *block[:1]])
        names = f"height and the least width, {width}, make"
    if not width or not height:
        return
    if len(block) == 2 and all(block) and (width % block[0] or
                                           height % block[1]):
        yield matrix.error(
            f"blocks of {block[0]} x {block[1]} do not tile {width} x "
            f"{height}; correct width, height or {BLOCK}", BLOCK)
    if width * height > outputs.count(chip, part):
        yield matrix.error(
            f"{names} {width * height} LEDs, and this chain has "
            f"{outputs.count(chip, part)} outputs; correct them, or give the "
            f"chip {CHAIN} = <{-(-width * height // part.outputs)}>",
            "width" if "width" in matrix else "height")
    if MESSAGE in chip and height < FONT_ROWS:
        yield chip.error(f"{MESSAGE} needs a matrix of {FONT_ROWS} rows, and "
                         f"this one has {height}; remove it", MESSAGE)


def check_message_size(node: Node) -> Iterator[Finding]:
    size = len(node.string(MESSAGE).encode(errors="surrogateescape"))
    if size > LEAST_PAGE:
        yield node.error(f"{MESSAGE} has {size} bytes, and {LEAST_PAGE} is "
                         "the most; shorten it", MESSAGE)


def check(chip: Node, part: Part) -> Iterator[Finding]:
    if part.family not in FAMILIES:
        return
    if matrix := matrix_of(chip, part):
        yield from check_matrix(matrix, chip, part)
    else:
        yield from check_own_digits(chip, part)

    order = chip.cells(ORDER)
    if len(set(order)) < len(order):
        yield chip.error(f"{ORDER} has a segment twice; give each once", ORDER)
    yield from check_message_size(chip)
