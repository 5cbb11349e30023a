# SPDX-License-Identifier: GPL-2.0-only
# mypy: disable-error-code="import"
"""Holds a device tree's nodes and values, and reads and writes its blob."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

import libfdt

from findings import Finding

GPIOS = re.compile(r"(?!(.+,)?nr-)(.+-)?gpios?")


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
    label: str = ""

    @property
    def path(self) -> str:
        if not self.parent:
            return self.name
        return f"{self.parent.path.rstrip('/')}/{self.name}"

    @property
    def enabled(self) -> bool:
        return ("status" not in self.properties or
                self.string("status") in ("okay", "ok"))

    @property
    def in_use(self) -> bool:
        return self.enabled and (not self.parent or self.parent.in_use)

    @property
    def is_led(self) -> bool:
        """What tells an LED that is named "matrix" from a matrix."""
        return "reg" in self or "color" in self

    @property
    def is_zone(self) -> bool:
        """An LED or a hog may have a zone's name, and is then no zone."""
        return (self.name.startswith("zone-") and not self.is_led and
                "gpio-hog" not in self)

    @property
    def title(self) -> str:
        """Its label, which is shorter than its path, if it has one."""
        return self.label or self.name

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

    def target(self, name: str) -> Node | None:
        return next((node for node, _ in self.specifiers(name)), None)

    def interrupt_parent(self) -> Node | None:
        return self.target("interrupt-parent") or (
            self.parent.interrupt_parent() if self.parent else None)

    def error(self, sentence: str, about: str = "") -> Finding:
        """`about` is the property, which a later overlay may have set."""
        value = self.properties.get(about)
        return Finding(value.file if value else self.file, True, self.path,
                       sentence)

    def doubt(self, sentence: str, about: str = "") -> Finding:
        return self.error(sentence, about)._replace(is_error=False)


def numbers(*cells: int) -> Value:
    return Value(struct.pack(f">{len(cells)}I", *cells), "")


def text(string: str) -> Value:
    return Value(f"{string}\0".encode(), "")


def unflatten(blob: bytes, file: str) -> Node:
    """Raises ValueError for a damaged blob."""
    def read(node: Node, offset: int) -> Node:
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            value = fdt.get_property_by_offset(at)
            node.properties[value.name] = Value(bytes(value), file)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            read(node.child(fdt.get_name(at)), at)
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)
        return node

    if libfdt.fdt_check_full(bytearray(blob), len(blob)):
        raise ValueError(file)
    fdt = libfdt.Fdt(blob)
    return read(Node(""), 0)


def flatten(root: Node) -> bytes:
    """Gives each node that is referred to a phandle."""
    def write(node: Node) -> None:
        with fdt.add_node(node.name.strip("/")):
            for name, value in node.properties.items():
                data = bytearray(value.data)
                for index, target in value.references.items():
                    data[4 * index:4 * index + 4] = (
                        target.properties["phandle"].data)
                fdt.property(name, bytes(data))
            for child in node.children.values():
                write(child)

    last = max(node.number("phandle") or 0 for node in root.walk())
    for target in [target for node in root.walk()
                   for value in node.properties.values()
                   for target in value.references.values()]:
        last += 1
        target.properties.setdefault("phandle", numbers(last))

    fdt = libfdt.FdtSw()
    fdt.finish_reservemap()
    write(root)
    return bytes(fdt.as_fdt().as_bytearray())
