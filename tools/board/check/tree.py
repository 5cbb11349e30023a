# SPDX-License-Identifier: GPL-2.0-only
"""The tree that compiled overlays make, on a base that we cannot see."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from findings import Finding

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9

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


@dataclass
class Value:
    data: bytes
    file: str
    # The nodes that it refers to, by the index of the cell.
    references: dict[int, Node] = field(default_factory=dict)

    # A blob keeps no types, so each of these is empty for bytes that were most
    # likely written as the other.
    def cells(self) -> list[int]:
        if len(self.data) % 4 or (not self.references and re.fullmatch(
                rb"([ -~]+\0)+", self.data)):
            return []
        return [cell for cell, in struct.iter_unpack(">I", self.data)]

    def strings(self) -> list[str]:
        if self.references or not re.fullmatch(rb"[^\1-\x08]*\0", self.data):
            return []
        return self.data[:-1].decode(errors="surrogateescape").split("\0")


@dataclass(eq=False)
class Node:
    name: str
    parent: Node | None = None
    file: str = ""
    # The base tree has it, and so it has more than we see.
    in_base: bool = False
    properties: dict[str, Value] = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)

    @property
    def path(self) -> str:
        if not self.parent:
            return self.name
        return f"{self.parent.path.rstrip('/')}/{self.name}"

    @property
    def enabled(self) -> bool:
        return ("status" not in self.properties or
                self.string("status") in ("okay", "ok"))

    def __contains__(self, name: str) -> bool:
        return name in self.properties or name in self.children

    def child(self, name: str) -> Node:
        return self.children.setdefault(name, Node(name, self))

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def strings(self, name: str) -> list[str]:
        value = self.properties.get(name)
        return value.strings() if value else []

    def string(self, name: str) -> str:
        return next(iter(self.strings(name)), "")

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name)
        return value.cells() if value else []

    def number(self, name: str) -> int | None:
        cells = self.cells(name)
        return cells[0] if len(cells) == 1 else None

    def specifiers(self, name: str) -> list[tuple[Node, list[int]]]:
        """Splits <&gpio 5 1>, <&gpio 6 1> into each provider and its cells."""
        value = self.properties.get(name)
        if not value:
            return []
        starts = sorted(value.references)
        cells = value.cells()
        return [(value.references[start], cells[start + 1:end])
                for start, end in zip(starts, starts[1:] + [len(cells)])]

    def error(self, sentence: str, about: str = "") -> Finding:
        """`about` is the property, which a later overlay may have set."""
        value = self.properties.get(about)
        return Finding(value.file if value else self.file, True, self.path,
                       sentence)

    def doubt(self, sentence: str, about: str = "") -> Finding:
        return self.error(sentence, about)._replace(is_error=False)


def unflatten(blob: bytes, file: str) -> Node:
    """Raises ValueError or struct.error for a damaged blob."""
    def name_at(start: int) -> str:
        return blob[start:blob.index(0, start)].decode("latin-1")

    offset, names = struct.unpack_from(">II", blob, 8)
    stack = [Node("")]
    while True:
        token, = struct.unpack_from(">I", blob, offset)
        offset += 4
        if token == BEGIN_NODE:
            name = name_at(offset)
            stack.append(stack[-1].child(name))
            offset += len(name) + 1
        elif token == PROPERTY:
            size, index = struct.unpack_from(">II", blob, offset)
            offset += 8 + size
            stack[-1].properties[name_at(names + index)] = Value(
                blob[offset - size:offset], file)
        elif token == END_NODE and len(stack) > 1:
            stack.pop()
        elif token == END:
            return stack[0].child("")
        offset += -offset % 4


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

    def walk(self) -> Iterator[Node]:
        for root in self.roots.values():
            yield from root.walk()

    def find(self, path: str) -> Node:
        """Takes "/path", "&label" or "&label/path"."""
        if path in self.labels:
            return self.labels[path]
        for name, usual in SAME_AS.items():
            if f"{path}/".startswith(f"{name}/"):
                path = usual + path[len(name):]
        first, _, rest = path.partition("/")
        node = self.root(first or "/")
        for name in filter(None, rest.split("/")):
            node = node.children.setdefault(name,
                                            Node(name, node, in_base=True))
        return node

    def root(self, name: str) -> Node:
        if name not in self.roots:
            self.roots[name] = Node(name, in_base=True)
            if name == "&spi0":
                for select in range(2):
                    self.find(f"&spidev{select}").properties["reg"] = Value(
                        struct.pack(">I", select), "")
        return self.roots[name]

    def apply(self, blob: bytes, file: str) -> None:
        overlay = unflatten(blob, file)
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
        target.properties.update(source.properties)
        for name, child in source.children.items():
            path = f"{target.path.rstrip('/')}/{name}"
            self.merge(child, self.find(path) if path in SAME_AS else
                       target.child(name), file, placed)
