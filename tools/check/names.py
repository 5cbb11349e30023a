# SPDX-License-Identifier: GPL-2.0-only
"""Reports LEDs whose names in /sys/class/leds clash, or are hard to type."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from findings import Finding, quoted, visible
from nodes import Node
from outputs import leds
from tree import Tree

# In the order of LED_COLOR_ID_*.
COLOURS = """white red green blue amber violet yellow ir multicolor rgb purple
    orange pink cyan lime""".split()
KERNELS_LEDS = ("gpio-leds", "pwm-leds")


def name_of(led: Node) -> str:
    """Returns nothing where the name is made of the chip's and the output."""
    if "label" in led:
        return led.string("label")
    colour = "".join(COLOURS[index] for index in led.cells("color")[:1]
                     if index < len(COLOURS))
    function, number = led.string("function"), led.number(
        "function-enumerator")
    if function and number is not None:
        function += f"-{number}"
    return f"{colour}:{function}" if colour or function else ""


def check(tree: Tree, chips: Collection[Node]) -> Iterator[Finding]:
    taken = {name_of(led) or led.name.partition("@")[0]: led
             for node in tree.walk()
             if node.string("compatible") in KERNELS_LEDS
             for led in node.children.values() if led.in_use}
    for led in [led for chip in chips for led in chip.children.values()
                if led.in_use and (led.name == "dimmer" or leds(led) or
                                   "reg" in led)]:
        name = name_of(led)
        if "label" in led and visible(name) != name:
            yield led.doubt(f"label is {quoted(name)}, a name that is hard "
                            "to type; take that character out", "label")
        if not name or (other := taken.setdefault(name, led)) is led:
            continue
        place = other.name if other.parent is led.parent else other.path
        yield led.doubt(
            f"{place} has the {'label' if 'label' in other else 'name'} "
            f"{quoted(name)} too, so the kernel renames one; give each LED "
            f"its own {'label' if 'label' in led else 'function-enumerator'}",
            "label")
