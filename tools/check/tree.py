# SPDX-License-Identifier: GPL-2.0-only
"""Applies overlays to a base tree, as a boot loader does.

If the user names no board's tree, the base is unknown. Each node that an
overlay refers to is then assumed to exist, and is marked in_base.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from findings import Finding
from nodes import GPIOS, Node, Value, numbers

# A Raspberry Pi's trees, and the test board, have several names for a node.
SAME_AS = {
    "&i2c_arm": "&i2c1",
    "&i2c_vc": "&i2c0",
    "&spi": "&spi0",
    "&spidev0": "&spi0/spidev@0",
    "&spidev1": "&spi0/spidev@1",
    "/soc/i2c@7e804000": "&i2c1",
    "/soc/spi@7e204000": "&spi0",
}


# A board's tree does not mark its references. These properties have them, each
# followed by as many cells as its target says, or by none.
REFERENCES = {
    GPIOS.pattern: "#gpio-cells",
    "pwms": "#pwm-cells",
    "clocks": "#clock-cells",
    "interrupts-extended": "#interrupt-cells",
    "trigger-sources": "#trigger-source-cells",
    r"(interrupt|i2c)-parent|.+-supply|pinctrl-\d+": "",
}


def link(value: Value, size: str, by_phandle: dict[int | None, Node]) -> None:
    cells, index = value.cells(), 0
    while index < len(cells):
        target = by_phandle.get(cells[index])
        index += 1
        if target:
            value.references[index - 1] = target
            if size and size not in target:
                return
            index += target.number(size) or 0


def descend(node: Node, path: str) -> Node:
    for name in filter(None, path.split("/")):
        node = node.child(name)
    return node


class Tree:
    """Its roots are "/" and each label of the base that is used."""

    def __init__(self) -> None:
        self.roots: dict[str, Node] = {}
        self.labels: dict[str, Node] = {}
        self.findings: list[Finding] = []
        # The file that has the board's tree, if there is one.
        self.board = ""
        # For each overlay's file: the compatibles of the boards that it says
        # it is for, and the names of its parameters.
        self.boards_of: dict[str, list[str]] = {}
        self.parameters_of: dict[str, list[str]] = {}

    def walk(self) -> Iterator[Node]:
        for root in self.roots.values():
            yield from root.walk()

    def find(self, path: str) -> Node:
        """Takes "/path", "&label" or "&label/path"."""
        if path in self.labels:
            return self.labels[path]
        for name, usual in SAME_AS.items():
            if f"{path}/".startswith(f"{name}/") and not self.board:
                path = usual + path[len(name):]
        first, _, rest = path.partition("/")
        node = self.labels.get(first) or self.root(first or "/")
        for name in filter(None, rest.split("/")):
            node = node.children.setdefault(name,
                                            Node(name, node, in_base=True))
        return node

    def root(self, name: str) -> Node:
        if name not in self.roots:
            self.roots[name] = Node(name, in_base=True)
            if name == "&spi0" and not self.board:
                for select in range(2):
                    self.find(f"&spidev{select}").properties["reg"] = numbers(
                        select)
        return self.roots[name]

    def unseen(self) -> list[Node]:
        """Returns the nodes that overlays take to be in the base."""
        return [node for node in self.walk() if node.in_base]

    def set_board(self, root: Node, file: str) -> None:
        self.board, self.roots["/"], root.name = file, root, "/"
        by_phandle = {node.number("phandle"): node for node in root.walk()}
        for table in "aliases", "__symbols__":
            names = root.children.get(table, Node(""))
            for label in names.properties:
                if names.string(label).startswith("/"):
                    node = descend(root, names.string(label))
                    node.label = f"&{label}"
                    self.labels[node.label] = node
        for node in root.walk():
            node.file = file
            if "gpio-hog" in node or node.name.startswith("__"):
                continue
            for name, value in node.properties.items():
                for pattern, size in REFERENCES.items():
                    if re.fullmatch(pattern, name):
                        link(value, size, by_phandle)

    def apply(self, overlay: Node, file: str) -> None:
        self.boards_of[file] = overlay.strings("compatible")
        self.parameters_of[file] = list(
            overlay.child("__overrides__").properties)
        self.resolve(overlay)
        placed = self.merge_fragments(overlay, file)
        for node in self.walk():
            for value in node.properties.values():
                value.references = {index: placed.get(target, target) for
                                    index, target in value.references.items()}
        symbols = overlay.child("__symbols__")
        for label in symbols.properties:
            node = descend(overlay, symbols.string(label))
            if node in placed:
                self.labels[f"&{label}"] = placed[node]

    def resolve(self, overlay: Node) -> None:
        """Fills in the references of the overlay's values."""
        fixups = overlay.child("__fixups__")
        for label in fixups.properties:
            for place in fixups.strings(label):
                path, name, offset = place.split(":")
                value = descend(overlay, path).properties.get(name)
                if value:
                    value.references[int(offset) // 4] = self.find(f"&{label}")

        by_phandle = {node.number("phandle"): node for node in overlay.walk()}
        local = overlay.child("__local_fixups__")
        for mirror in local.walk():
            node = descend(overlay, mirror.path[len(local.path):])
            for name in mirror.properties.keys() & node.properties.keys():
                value = node.properties[name]
                for at in mirror.properties[name].cells():
                    phandle = int.from_bytes(value.data[at:at + 4], "big")
                    if phandle in by_phandle:
                        value.references[at // 4] = by_phandle[phandle]

    def merge_fragments(self, overlay: Node, file: str) -> dict[Node, Node]:
        """Returns where each of the overlay's nodes went."""
        placed: dict[Node, Node] = {}
        own = set(overlay.walk())

        def target_of(fragment: Node) -> Node | None:
            for target, _ in fragment.specifiers("target"):
                return placed.get(target) if target in own else target
            path = fragment.string("target-path")
            if not path:
                return None
            return self.find(path if path[0] == "/" else f"&{path}")

        waiting = [node for node in overlay.children.values()
                   if "__overlay__" in node.children]
        # A fragment may extend a node that a later one brings.
        while ready := next(((fragment, target) for fragment in waiting
                             if (target := target_of(fragment))), None):
            waiting.remove(ready[0])
            self.merge(ready[0].child("__overlay__"), ready[1], file, placed)

        for node in overlay.children.values():
            self.note_unapplied(node, file)
        return placed

    def note_unapplied(self, node: Node, file: str) -> None:
        if node.name.startswith("__") or "__dormant__" in node:
            return
        if "__overlay__" not in node:
            if node.children or "compatible" in node or "target" in node:
                self.findings.append(Finding(
                    file, True, f"/{node.name}",
                    "this node is never applied, as it is no fragment with an "
                    '__overlay__ node; put it in "&i2c1 { ... };" to add it '
                    'to a bus, or in "&{/} { ... };" to add it to the root'))
        elif not node.specifiers("target") and not node.string("target-path"):
            self.findings.append(Finding(
                file, not node.cells("target"), f"/{node.name}",
                "this fragment names no node to extend; give it a target, as "
                'in "target = <&i2c1>;"'))

    def merge(self, source: Node, target: Node, file: str,
              placed: dict[Node, Node]) -> None:
        placed[source] = target
        if target.file not in ("", file) and all(
                name in source and name in target
                for name in ("compatible", "reg")) and any(
                source.properties[name].data != target.properties[name].data
                for name in ("compatible", "reg")):
            self.findings.append(Finding(
                file, True, target.path,
                f"{target.file} has a node of the same name for another chip, "
                "and the two become one; give each chip its own address and "
                "node name"))
        target.file = target.file or file
        # An overlay's phandles mean nothing outside it.
        source.properties.pop("phandle", None)
        target.properties.update(source.properties)
        for name, child in source.children.items():
            path = f"{target.path.rstrip('/')}/{name}"
            known = path in SAME_AS and not self.board
            self.merge(child, self.find(path) if known else target.child(name),
                       file, placed)
