#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""dtparam.py OVERLAY.dtbo NAME[=VALUE]...

Sets an overlay's parameters in place, as the Raspberry Pi's documentation says
that its loader does. It knows strings, numbers, booleans, literal values, the
base tree's labels and fragment switches, and refuses the other kinds.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys

TRUE, FALSE = ("on", "yes", "true", "y"), ("off", "no", "false", "n")
NUMBER_BYTES = {".": 1, ";": 2, ":": 4, "#": 8}


class Refusal(Exception):
    """The user's parameter cannot be set."""


def run(*command: str, text: bytes = b"") -> bytes:
    return subprocess.run(command, check=True, capture_output=True,
                          input=text).stdout


def number(value: str) -> int:
    if value in TRUE + FALSE:
        return int(value in TRUE)
    if not re.fullmatch(r"0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*", value):
        raise Refusal(f'"{value}" is neither a number, nor "on" or "off"')
    return int(value, 8 if re.match("0[0-7]", value) else 0)


class Overlay:
    def __init__(self, file: str) -> None:
        self.file = file
        self.nodes: dict[bytes, str] = {}
        for label in self.names("/__symbols__"):
            path = self.get("/__symbols__", label)[:-1].decode()
            self.nodes[self.get(path, "phandle")] = path
        # These two change paths, so they wait until the end.
        self.fragments: dict[str, bool] = {}
        self.addresses: dict[str, int] = {}

    def names(self, node: str) -> list[str]:
        try:
            return run("fdtget", "-p", self.file, node).decode().split()
        except subprocess.CalledProcessError:
            return []

    def get(self, node: str, name: str) -> bytes:
        words = run("fdtget", "-t", "bx", "-d", "", self.file, node, name)
        return bytes(int(word, 16) for word in words.split())

    def put(self, node: str, name: str, value: bytes) -> None:
        run("fdtput", "-t", "bx", self.file, node, name,
            *(f"{byte:x}" for byte in value))

    def set_parameter(self, name: str, value: str | None) -> None:
        known = self.names("/__overrides__")
        if name not in known:
            listed = re.sub(r"chips2, .*chips256|chips256, .*chips2\b",
                            "chips2 to chips256", ", ".join(known))
            raise Refusal("the overlay has no such parameter; it has "
                          f"{listed or 'none'}")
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
                run("fdtput", "-d", self.file, "/__fixups__", label)
            elif places != old:
                run("fdtput", "-t", "s", self.file, "/__fixups__", label,
                    *places)

    def set_label(self, node: str, target: str, source: str) -> None:
        for label, places in self.fixups().items():
            if source in places:
                name, offset = target[:-1].split(":")
                self.set_number(node, name, f":{offset}", 0xffffffff)
                self.refer(f"{node}:{name}:{offset}", label)
                return
        raise Refusal(f'the board does not know the kind of "{target}"')

    def switch(self, target: str, value: str | None) -> None:
        for sign, fragment in re.findall(r"([-+=!])(\d+)", target):
            self.fragments[fragment] = sign == "+" or (
                sign != "-" and
                (value is None or number(value) != 0) == (sign == "="))

    def set_property(self, node: str, target: str, value: str | None) -> None:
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
                run("fdtput", "-d", self.file, node, name)
        elif name == "status":
            on = value in (None, "okay") or (
                value != "disabled" and number(value or "") != 0)
            self.put(node, name, b"okay\0" if on else b"disabled\0")
        elif value is None:
            raise Refusal('it needs a value, after "="')
        elif kind:
            self.set_number(node, name, kind, number(value))
        else:
            self.put(node, name, os.fsencode(value) + b"\0")

    def set_number(self, node: str, name: str, kind: str, value: int) -> None:
        size, offset = NUMBER_BYTES[kind[0]], int(kind[1:])
        if value >> 8 * size:
            raise Refusal(f"{value} does not fit in {8 * size} bits")
        old = self.get(node, name)
        if name == "reg" and offset == 0:
            self.addresses[node] = value
            # A node without reg only gets another unit address.
            if not old:
                return
        old = old.ljust(offset, b"\0")
        self.put(node, name, old[:offset] + value.to_bytes(size, "big") +
                 old[offset + size:])

    def finish(self) -> None:
        # The Pi's loader does not hand a fragment's phandle on to its target.
        for node in self.nodes.values():
            if node.endswith("__"):
                run("fdtput", "-d", self.file, node, "phandle")

        source = run("dtc", "-q", "-I", "dtb", "-O", "dts", self.file).decode()
        # dtc writes "a", "12" as "a\012", which it would read as one string.
        source = source.replace(r"\\", r"\x5c").replace(r"\0", r"\x00")
        for node in sorted(self.addresses, reverse=True):
            name = node.rpartition("/")[2].partition("@")[0]
            source = rename(source, node, f"{name}@{self.addresses[node]:x}")
        for fragment, on in self.fragments.items():
            old, new = (("__dormant__", "__overlay__") if on else
                        ("__overlay__", "__dormant__"))
            source = rename(source, f"/fragment@{fragment}/{old}", new)
        run("dtc", "-q", "-O", "dtb", "-o", self.file, "-",
            text=source.encode())


def rename(source: str, path: str, name: str) -> str:
    """Renames a node in dtc's output, and in the overlay's tables of paths."""
    parent = path.rpartition("/")[0]
    lines, stack = [], []
    for line in source.splitlines():
        if line.endswith(" {"):
            stack.append(line.split()[0])
            here = "/" + "/".join(stack[1:])
            if here in (path, "/__local_fixups__" + path):
                line = f"{name} {{"
        elif line.strip() == "};":
            stack.pop()
        elif stack[1:] in (["__symbols__"], ["__fixups__"]):
            line = re.sub(re.escape(path) + '(?=[/:"])', f"{parent}/{name}",
                          line)
        lines.append(line)
    return "\n".join(lines)


def main(file: str, *parameters: str) -> None:
    overlay = Overlay(file)
    for parameter in filter(None, parameters):
        name, equals, value = parameter.partition("=")
        try:
            overlay.set_parameter(name, value if equals else None)
        except Refusal as refusal:
            sys.exit(f'error: "{parameter}": {refusal}')
    overlay.finish()


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as failure:
        sys.exit(f"error: {failure.cmd[0]}: {failure.stderr.decode().strip()}")
