#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
# mypy: disable-error-code="import"
"""dtparam.py OVERLAY.dtbo NAME[=VALUE]...

Sets the parameters of a compiled overlay, and rewrites the file. It does what
a Raspberry Pi's loader does with the parameters of a dtoverlay= line.

An overlay's __overrides__ node says what each parameter changes. This program
can set a string, a number, a boolean, a fixed value or a reference to a label
of the base tree. It can also look a value up in a table, rename a node, and
turn fragments on and off. It refuses other kinds.
"""

from __future__ import annotations

import difflib
import os
import re
import sys
from pathlib import Path

import libfdt

TRUE, FALSE = ("on", "yes", "true", "y"), ("off", "no", "false", "n")
# More than any one property or name adds to the blob, beside its value.
ROOM = 1024
NUMBER_BYTES = {".": 1, ";": 2, ":": 4, "#": 8}
# What may follow a backslash in a string, beside a byte's number.
ESCAPES = dict(zip(b"abfnrtv\\'\"", b"\a\b\f\n\r\t\v\\'\""))


class Refusal(Exception):
    """The user's parameter cannot be set."""


def number(value: str) -> int:
    if value in TRUE + FALSE:
        return int(value in TRUE)
    if not re.fullmatch(r"0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*", value):
        raise Refusal(f'"{value}" is neither a number, nor "on" or "off"')
    return int(value, 8 if re.match("0[0-7]", value) else 0)


def unescape(text: str) -> bytes:
    """Reads C's backslash escapes, of which \\x takes exactly two digits."""
    def byte(match: re.Match[bytes]) -> bytes:
        code = (int(match[1], 8) if match[1] else
                int(match[2], 16) if match[2] else
                ESCAPES.get(match[0][-1]) if match[3] else None)
        if code is None or code > 0xff:
            shown = match[0].decode(errors="ignore")
            raise Refusal(f'the Pi\'s loader refuses the escape "{shown}"; '
                          "write \\\\ for a backslash, or \\xHH for any byte")
        return bytes([code])

    return re.sub(rb"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{2})|(.)|$)", byte,
                  os.fsencode(text), flags=re.DOTALL)


def look_up(table: str, key: str | None) -> str:
    """Reads KEY=VALUE,..., in which an empty KEY stands for all others."""
    values = dict(entry.partition("=")[::2] for entry in table.split(","))
    if not (value := values.get(key or "", values.get(""))):
        raise Refusal(f"it must be one of {', '.join(values)}")
    return value


def summary(names: list[str]) -> str:
    """Lists names, with a range for those that differ only in numbers."""
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(re.sub(r"\d+", "N", name), []).append(name)
    for group in groups.values():
        group.sort(key=lambda name: [*map(int, re.findall(r"\d+", name))])
    return ", ".join(f"{group[0]} to {group[-1]}" if len(group) > 12 else
                     ", ".join(group) for group in groups.values())


def suggestion(name: str, value: str | None, known: list[str]) -> str:
    """Says what was probably meant by a parameter that is not `known`."""
    def bare(text: str) -> str:
        return re.sub(r"[\W_]", "", text.lower())

    by_bare = {bare(each): each for each in known}
    whole, rest = bare(name + (value or "")), f"={value}" if value else ""
    stem = re.sub(r"\d+$", "", whole)
    if whole in by_bare:
        return f"write {by_bare[whole]}"
    if bare(name) in by_bare:
        return f"write {by_bare[bare(name)]}{rest}"
    if stem in by_bare:
        return f"write {by_bare[stem]}={whole[len(stem):]}"

    # Another number is no likely meaning, so list all that there are.
    if numbered := [each for short, each in by_bare.items()
                    if re.sub(r"\d+$", "", short) == stem]:
        return f"of that kind it has {summary(numbered)}"
    for typed, tail in (bare(name), rest), (whole, ""):
        digits = re.findall(r"\d+$", typed)
        alike = [each for each in by_bare
                 if re.findall(r"\d+$", each) == digits]
        for close in difflib.get_close_matches(typed, alike, 1, 0.75):
            return f"write {by_bare[close]}{tail}"
    return f"it has {summary(known) or 'none'}"


class Overlay:
    def __init__(self, file: str) -> None:
        self.fdt = libfdt.Fdt(Path(file).read_bytes())
        self.nodes: dict[bytes, str] = {}
        for label in self.names("/__symbols__"):
            path = self.get("/__symbols__", label)[:-1].decode()
            self.nodes[self.get(path, "phandle")] = path
        # These two change paths, so they wait until the end.
        self.fragments: dict[str, bool] = {}
        self.new_names: dict[str, str] = {}

    def names(self, node: str) -> list[str]:
        found, at = [], self.fdt.path_offset(node, libfdt.QUIET_NOTFOUND)
        if at >= 0:
            at = self.fdt.first_property_offset(at, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            found.append(self.fdt.get_property_by_offset(at).name)
            at = self.fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        return found

    def get(self, node: str, name: str) -> bytes:
        value = self.fdt.getprop(self.fdt.path_offset(node), name,
                                 libfdt.QUIET_NOTFOUND)
        return b"" if isinstance(value, int) else bytes(value)

    def put(self, node: str, name: str, value: bytes) -> None:
        self.fdt.resize(self.fdt.totalsize() + len(value) + ROOM)
        self.fdt.setprop(self.fdt.path_offset(node), name, value)

    def delete(self, node: str, name: str) -> None:
        self.fdt.delprop(self.fdt.path_offset(node), name)

    def set_parameter(self, name: str, value: str | None) -> None:
        known = self.names("/__overrides__")
        if name not in known:
            raise Refusal("the overlay has no such parameter; " +
                          suggestion(name, value, known))
        whole = targets = self.get("/__overrides__", name)
        while targets:
            phandle = targets[:4]
            target, _, targets = targets[4:].partition(b"\0")
            if not any(phandle):
                self.switch(target.decode(), value)
            elif phandle not in self.nodes:
                raise Refusal("it sets a node that is not in the overlay")
            elif re.fullmatch(rb"[^:]+:\d+=", target):
                place = f"/__overrides__:{name}:{len(whole) - len(targets)}"
                self.set_label(self.nodes[phandle], target.decode(), place)
                targets = targets[4:]
            else:
                self.set_property(self.nodes[phandle], target.decode(), value)

    def fixups(self) -> dict[str, list[str]]:
        """The places that refer to each label of the base tree."""
        return {label: self.get("/__fixups__", label)[:-1].decode().split("\0")
                for label in self.names("/__fixups__")}

    def refer(self, place: str, new_label: str | None) -> None:
        for label, old in self.fixups().items():
            places = [other for other in old if other != place]
            places += [place] if label == new_label else []
            if not places:
                self.delete("/__fixups__", label)
            elif places != old:
                self.put("/__fixups__", label,
                         "\0".join([*places, ""]).encode())

    def set_label(self, node: str, target: str, source: str) -> None:
        for label, places in self.fixups().items():
            if source in places:
                name, offset = target[:-1].split(":")
                self.set_number(node, name, f":{offset}", 0xffffffff)
                self.refer(f"{node}:{name}:{offset}", label)
                return
        raise Refusal(f'the board does not know the kind of "{target}"')

    def switch(self, target: str, value: str | None) -> None:
        # The Pi's loader refuses a string here, even for "+" and "-".
        on = value is None or number(value) != 0
        for sign, fragment in re.findall(r"([-+=!])(\d+)", target):
            self.fragments[fragment] = sign == "+" or (
                sign != "-" and on == (sign == "="))

    def set_property(self, node: str, target: str, value: str | None) -> None:
        if lookup := re.fullmatch(r"([^={]+)\{(.+)\}", target):
            target, value = lookup[1], look_up(lookup[2], value)
        match = re.fullmatch(r"([^.;:#?!=[{]+)([?!]|[.;:#]\d+)?(?:=(.+))?",
                             target)
        if not match:
            raise Refusal(f'the board does not know the kind of "{target}"')
        name, kind, value = match[1], match[2], match[3] or value

        if kind in ("?", "!"):
            if self.get(node, name):
                self.refer(f"{node}:{name}:0", None)
            self.put(node, name, b"")
            if (value is None or number(value) != 0) != (kind == "?"):
                self.delete(node, name)
        elif name == "status":
            on = value in (None, "okay") or (
                value != "disabled" and number(value or "") != 0)
            self.put(node, name, b"okay\0" if on else b"disabled\0")
        elif value is None:
            raise Refusal('it needs a value, after "="')
        elif name == "name" and not kind:
            self.new_names[node] = value
        elif kind:
            self.set_number(node, name, kind, number(value))
        else:
            self.put(node, name, unescape(value) + b"\0")

    def set_number(self, node: str, name: str, kind: str, value: int) -> None:
        size, offset = NUMBER_BYTES[kind[0]], int(kind[1:])
        if value >> 8 * size:
            raise Refusal(f"{value} does not fit in {8 * size} bits")
        old = self.get(node, name)
        if name == "reg" and offset == 0:
            stem = node.rpartition("/")[2].partition("@")[0]
            self.new_names[node] = f"{stem}@{value:x}"
            # A node without reg only gets another unit address.
            if not old:
                return
        old = old.ljust(offset, b"\0")
        self.put(node, name, old[:offset] + value.to_bytes(size, "big") +
                 old[offset + size:])

    def rename(self, path: str, name: str) -> None:
        """Renames a node, also in the overlay's tables of paths."""
        new = f"{path.rpartition('/')[0]}/{name}".encode()
        self.fdt.resize(self.fdt.totalsize() + ROOM)
        for node in path, f"/__local_fixups__{path}":
            if (at := self.fdt.path_offset(node, libfdt.QUIET_NOTFOUND)) >= 0:
                self.fdt.set_name(at, name)
        for table in "/__symbols__", "/__fixups__":
            for label in self.names(table):
                old = self.get(table, label)
                if path.encode() in old:
                    self.put(table, label, re.sub(
                        re.escape(path.encode()) + b"(?=[/:\0])", new, old))

    def finish(self) -> bytes:
        # The Pi's loader does not hand a fragment's phandle on to its target.
        for node in self.nodes.values():
            if node.endswith("__"):
                self.delete(node, "phandle")

        for node in sorted(self.new_names, reverse=True):
            self.rename(node, self.new_names[node])
        for fragment, on in self.fragments.items():
            old, new = (("__dormant__", "__overlay__") if on else
                        ("__overlay__", "__dormant__"))
            self.rename(f"/fragment@{fragment}/{old}", new)
        self.fdt.pack()
        return bytes(self.fdt.as_bytearray())


def main(file: str, *parameters: str) -> None:
    overlay = Overlay(file)
    for parameter in filter(None, parameters):
        name, equals, value = parameter.partition("=")
        try:
            overlay.set_parameter(name, value if equals else None)
        except Refusal as refusal:
            sys.exit(f'error: "{parameter}": {refusal}')
    Path(file).write_bytes(overlay.finish())


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except libfdt.FdtException as failure:
        sys.exit(f"error: the compiled overlay is damaged: {failure}")
