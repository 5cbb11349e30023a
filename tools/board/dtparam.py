#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""dtparam.py OVERLAY.dtbo NAME[=VALUE]...

Sets an overlay's parameters in place, as the Raspberry Pi's documentation says
that its loader does. It knows only the kinds of parameter that dts/ uses.
"""

import re
import struct
import subprocess
import sys


def run(*command: str, text: bytes = b"") -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE,
                          input=text).stdout


def get(overlay: str, node: str, name: str) -> bytes:
    words = run("fdtget", "-t", "bx", overlay, node, name).split()
    return bytes(int(word, 16) for word in words)


def put(overlay: str, node: str, name: str, value: bytes) -> None:
    run("fdtput", "-t", "bx", overlay, node, name,
        *(f"{byte:x}" for byte in value))


def nodes_by_phandle(overlay: str) -> dict[bytes, str]:
    nodes = {}
    for label in run("fdtget", "-p", overlay, "/__symbols__").decode().split():
        path = get(overlay, "/__symbols__", label)[:-1].decode()
        nodes[get(overlay, path, "phandle")] = path
    return nodes


def set_property(overlay: str, node: str, target: str, value: str) -> None:
    name, kind, rest = re.split(r"([:?=])", target, maxsplit=1)
    if kind == "=":
        put(overlay, node, name, rest.encode() + b"\0")
    elif kind == "?":
        put(overlay, node, name, b"")
    else:
        old, offset = get(overlay, node, name), int(rest)
        put(overlay, node, name, old[:offset] +
            struct.pack(">I", int(value, 0)) + old[offset + 4:])


def switch_fragments(overlay: str, switches: dict[str, bool]) -> None:
    source = run("dtc", "-q", "-I", "dtb", "-O", "dts", overlay).decode()
    for number, on in switches.items():
        name = "__overlay__" if on else "__dormant__"
        source = re.sub(rf"(fragment@{number}(/| {{[^{{]*?))"
                        "__(overlay|dormant)__", rf"\g<1>{name}", source)
    run("dtc", "-q", "-O", "dtb", "-o", overlay, "-", text=source.encode())


def main() -> None:
    overlay, switches = sys.argv[1], {}
    nodes = nodes_by_phandle(overlay)
    for parameter in sys.argv[2:]:
        name, _, value = parameter.partition("=")
        targets = get(overlay, "/__overrides__", name)
        while targets:
            phandle = targets[:4]
            target, _, targets = targets[4:].partition(b"\0")
            if any(phandle):
                set_property(overlay, nodes[phandle], target.decode(), value)
                continue
            for sign, number in re.findall(r"([-+=!])(\d+)", target.decode()):
                switches[number] = sign in "+="

    # The Pi's loader does not hand a fragment's phandle on to its target.
    for node in nodes.values():
        if node.endswith("__"):
            run("fdtput", "-d", overlay, node, "phandle")
    switch_fragments(overlay, switches)


if __name__ == "__main__":
    main()
