# SPDX-License-Identifier: GPL-2.0-only
"""Reports a GPIO line or a PWM channel that two properties both claim."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from findings import Finding
from nodes import GPIOS, Node
from tree import Tree

# The GPIOs that a bus takes on a Raspberry Pi, unless it is given others.
PI_BUSES = {
    "&i2c1": {2: "SDA", 3: "SCL"},
    "&spi0": {7: "CE1", 8: "CE0", 9: "MISO", 10: "MOSI", 11: "SCLK"},
    "&spi1": {19: "MISO", 20: "MOSI", 21: "SCLK"},
}
PI_OUTPUT_FUNCTION = 1


class Claim(NamedTuple):
    node: Node
    property: str
    provider: Node
    cells: list[int]

    def place(self) -> tuple[int, ...]:
        """The line or the channel, without a period and flags."""
        if self.property == "pwms":
            return tuple(self.cells[:1])
        cells = self.cells[:self.provider.number("#gpio-cells")]
        return tuple(cells[:-1] or cells)

    def pin(self) -> str:
        kind = "channel" if self.property == "pwms" else "line"
        return (f"{kind} {' '.join(map(str, self.place()))} of "
                f"{self.provider.title}")


def claims_of(node: Node) -> Iterator[Claim]:
    if "gpio-hog" in node and node.parent:
        cells = node.cells("gpios")
        size = node.parent.number("#gpio-cells") or 2
        for start in range(0, len(cells), size):
            yield Claim(node, "gpios", node.parent, cells[start:start + size])
        return
    for name in node.properties:
        if GPIOS.fullmatch(name) or name in ("pwms", "interrupts-extended"):
            for provider, cells in node.specifiers(name):
                yield Claim(node, name, provider, cells)
        elif name == "interrupts" and (parent := node.interrupt_parent()):
            yield Claim(node, name, parent, node.cells(name))
        elif name == "pinctrl-0":
            for group, _ in node.specifiers(name):
                # As an input or an output, it only sets up a GPIO.
                if group.parent and min(group.cells("brcm,function"),
                                        default=0) > PI_OUTPUT_FUNCTION:
                    for pin in group.cells("brcm,pins"):
                        yield Claim(node, name, group.parent, [pin, 0])


def claims(tree: Tree) -> list[Claim]:
    return [claim for node in tree.walk() if node.in_use
            for claim in claims_of(node) if claim.cells]


def can_share(one: Claim, other: Claim, chips: Collection[Node]) -> bool:
    if one.provider in chips:
        # The kernel lets regulators share their line.
        return all(claim.node.string("compatible") == "regulator-fixed"
                   for claim in (one, other))
    ours = [claim for claim in (one, other) if claim.node in chips]
    return not ours or (len(ours) == 2 and all(
        re.fullmatch("reset-gpios?", claim.property) for claim in ours))


def check_pi_buses(claim: Claim, tree: Tree) -> Iterator[Finding]:
    for label, pins in PI_BUSES.items():
        bus, line = tree.roots.get(label), claim.place()[0]
        if (bus and bus.enabled and line in pins and
                "pinctrl-0" not in bus and
                not (pins[line].startswith("CE") and "cs-gpios" in bus)):
            yield claim.node.doubt(
                f"{claim.property} names {claim.pin()}, which on a Raspberry "
                f"Pi is {pins[line]} of {label}; use another pin",
                claim.property)


def check(tree: Tree, chips: Collection[Node]) -> Iterator[Finding]:
    taken: dict[tuple[Node, bool, tuple[int, ...]], list[Claim]] = {}
    for claim in claims(tree):
        others = taken.setdefault(
            (claim.provider, claim.property == "pwms", claim.place()), [])
        for other in others:
            if not can_share(claim, other, chips):
                yield claim.node.error(
                    f"{claim.property} names {claim.pin()}, and so does "
                    f"{other.property} of {other.node.path}; only one can get "
                    "it, so give each its own", claim.property)
                break
        others.append(claim)
        if claim.node in chips and claim.provider.name == "&gpio":
            yield from check_pi_buses(claim, tree)
