# SPDX-License-Identifier: GPL-2.0-only
"""stand_ins.py TREE [NAME BLOB]...

Applies overlays that were written for another board to TREE, which is the test
board's compiled tree. Such overlays refer to nodes that the test board lacks.
So each bus with one of our chips becomes a simulated bus, and each GPIO line
and PWM channel is replaced by a free one of the test board. Everything else
that refers to the other board is left out.
"""

from __future__ import annotations

import re
import sys
from pathlib import Path

import pins
from bindings import Bindings
from findings import listed, visible
from nodes import GPIOS, Node, Value, flatten, numbers, text, unflatten
from survey import chips
from tree import Tree

# As many as the board has of lines, and of channels.
WIRES = 64


def say(sentence: str) -> None:
    print(visible(f"On the test board, {sentence}."), file=sys.stderr)


def add_bus(tree: Tree, bus: Node, kind: str) -> None:
    soc, aliases, name = tree.find("/soc"), tree.find("/aliases"), bus.path
    if bus.parent:
        del bus.parent.children[bus.name]
    bus.name, bus.parent = f"stand-in-{len(soc.children)}", soc
    soc.children[bus.name] = bus
    bus.in_base = False
    bus.properties = {"compatible": text(f"max69xx,sim-{kind}"),
                      "#address-cells": numbers(1), "#size-cells": numbers(0)}
    # So that a chip's device has the name that it has on most boards.
    if re.fullmatch(rf"&{kind}\d+", name):
        aliases.properties.setdefault(name[1:], text(bus.path))
    say(f"{name} is a simulated {kind.upper()} bus")


class Wires:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.given: dict[str, int] = {}
        self.used = {(claim.provider, claim.cells[0])
                     for claim in pins.claims(tree)}

    def move(self, claim: pins.Claim) -> tuple[Node, list[int]]:
        if not claim.provider.in_base or not claim.cells:
            return claim.provider, claim.cells
        label, rest = "&gpio", claim.cells[1:][-1:] or [0]
        if claim.property == "pwms":
            label, rest = "&pwm", [*claim.cells[1:], 0, 0][:2]
        ours = self.tree.find(label)
        if claim.pin() not in self.given:
            free = [wire for wire in range(WIRES)
                    if (ours, wire) not in self.used]
            if not free:
                sys.exit(f"error: the test board's {label} has nothing left "
                         f"to stand in for {claim.pin()}")
            self.given[claim.pin()] = free[-1]
            self.used.add((ours, free[-1]))
            say(f"{claim.pin()} is {free[-1]} of {label}")
        return ours, [self.given[claim.pin()], *rest]

    def rewire(self, node: Node) -> None:
        parent = node.interrupt_parent()
        if "interrupts" in node and parent and parent.in_base:
            ours, cells = self.move(pins.Claim(node, "interrupts", parent,
                                               node.cells("interrupts")))
            node.properties["interrupts"] = numbers(*cells)
            node.properties["interrupt-parent"] = refer([(ours, [])])
        for name in node.properties:
            old = node.specifiers(name)
            if any(provider.in_base for provider, _ in old) and (
                    GPIOS.fullmatch(name) or
                    name in ("pwms", "interrupts-extended")):
                node.properties[name] = refer(
                    [self.move(pins.Claim(node, name, *each)) for each in old])


def refer(specifiers: list[tuple[Node, list[int]]]) -> Value:
    cells: list[int] = []
    references = {}
    for provider, own in specifiers:
        references[len(cells)] = provider
        cells += [0, *own]
    return Value(numbers(*cells).data, "", references)


def drop_references(root: Node) -> None:
    """Removes each property that refers to what is left out."""
    kept = {node for node in root.walk() if not node.in_base}
    for node in root.walk():
        for name, value in list(node.properties.items()):
            if not kept.issuperset(value.references.values()):
                del node.properties[name]
                if not name.startswith("pinctrl-"):
                    say(f"{name} of {node.name} is left out")


def main(file: str, *pairs: str) -> None:
    tree = Tree()
    tree.set_board(unflatten(Path(file).read_bytes(), file), file)
    for name, blob in zip(pairs[::2], pairs[1::2]):
        try:
            tree.apply(unflatten(Path(blob).read_bytes(), name), name)
        except ValueError:
            sys.exit(f"error: {name} is damaged or cut short")

    ours, missing = chips(tree, Bindings()), tree.unseen()
    if not missing:
        sys.exit(f"error: {pairs[0]} does not apply to the test board")
    if not ours:
        sys.exit(f"error: {pairs[0]} refers to {missing[0].path}, which the "
                 "test board does not have, and has no chip of ours")

    buses = {chip.parent: part.bus.lower() for chip, part in ours.items()}
    buses.update({node.target("i2c-parent"): "i2c" for node in tree.walk()})
    for node in missing:
        if node in buses:
            add_bus(tree, node, buses[node])
    if extended := [node.path for node in tree.unseen() if node.file]:
        say(f"what goes into {listed(extended, 'and')} is left out")

    root, wires = tree.find("/"), Wires(tree)
    for node in root.walk():
        wires.rewire(node)
    drop_references(root)
    Path(file).write_bytes(flatten(root))


if __name__ == "__main__":
    main(*sys.argv[1:])
