# SPDX-License-Identifier: GPL-2.0-only
"""Checks a chip's LEDs and their outputs, where the bindings cannot.

A binding cannot compare one node with another, such as two LEDs that name the
same output.
"""

from __future__ import annotations

from collections.abc import Iterator

from bindings import CHAIN, Part
from findings import Finding
from nodes import Node
from wiring import check_unit_address

MAX6964_LEVELS = 16
MOST_COLOURS = 15


def leds(node: Node) -> list[Node]:
    """Returns a chip's LEDs, or the colours of a multi-led."""
    return [child for child in node.children.values()
            if child.enabled and "reg" in child and "gpio-hog" not in child
            and not child.name.startswith("gpio@")]


def channels(chip: Node) -> list[Node]:
    return [channel for led in leds(chip) for channel in leds(led) or [led]]


def outputs(channel: Node) -> list[int]:
    return channel.cells("led-sources") or channel.cells("reg")[:1]


def count(chip: Node, part: Part) -> int:
    chips = min(chip.number(CHAIN) or 1, part.most_chips)
    return chips * part.outputs


def led_outputs(chip: Node) -> dict[int, Node]:
    return {output: channel for channel in channels(chip)
            for output in outputs(channel)}


def check_owners(chip: Node, display: dict[int, str]) -> Iterator[Finding]:
    owners = dict(display)
    for channel in channels(chip):
        for output in outputs(channel):
            if output in owners:
                yield channel.error(
                    f"output {output} is used twice, also by {owners[output]}"
                    "; give each its own output")
            owners[output] = channel.name


def check_channel(channel: Node, chip: Node, part: Part) -> Iterator[Finding]:
    reg, used = channel.number("reg"), outputs(channel)
    if reg is None:
        return
    yield from check_unit_address(channel, "the LED is on", "output {}")
    if reg not in used:
        yield channel.error(f"led-sources lacks output {reg}, which reg names"
                            "; add it, or correct reg", "led-sources")

    if part.bus == "SPI" and max(used) >= count(chip, part):
        name = "reg" if reg == max(used) else "led-sources"
        yield channel.error(
            f"{name} {'is' if name == 'reg' else 'has'} {max(used)}, but this "
            f"chain of {part.name} has the outputs 0 to "
            f"{count(chip, part) - 1}; correct {name}, or the chip's {CHAIN}",
            name)
    elif part.family == "max6964":
        yield from check_max6964(channel, chip)


def check_max6964(channel: Node, chip: Node) -> Iterator[Finding]:
    if len({output // 8 for output in outputs(channel)}) > 1:
        yield channel.error(
            "led-sources has outputs that no single write can switch; keep "
            "them all in 0 to 7, or all in 8 to 15", "led-sources")

    if "maxim,global-intensity" in channel and channels(chip)[1:]:
        yield channel.error(
            "maxim,global-intensity drives all outputs, so it must be on the "
            "chip's only LED; remove it, or the other LEDs")


def check_led(led: Node, part: Part) -> Iterator[Finding]:
    level = led.number("default-brightness") or 0
    limit = led.number("max-brightness")
    if limit and level > limit:
        yield led.error(f"default-brightness is {level}, above the "
                        f"max-brightness of {limit}; lower it",
                        "default-brightness")
    if led.name.startswith("multi-led") and not leds(led):
        yield led.error("this multi-led has no colours; give it a led@N "
                        "child, with a reg, for each")
    if len(leds(led)) > MOST_COLOURS:
        yield led.error(f"this multi-led has {len(leds(led))} colours, and "
                        f"{MOST_COLOURS} is the most; split it")

    if (part.family == "max6964" and led.name != "dimmer" and
            "maxim,global-intensity" not in led):
        parallel = any(outputs(each)[1:] for each in leds(led) or [led])
        most = 1 if parallel else MAX6964_LEVELS
        # The binding has the limit of any other multi-led.
        if level > most and (parallel or not leds(led)):
            yield led.error(
                f"default-brightness is {level}, and {most} is the most for "
                f"this LED; use 0 to {most}", "default-brightness")


def check(chip: Node, part: Part,
          display: dict[int, str]) -> Iterator[Finding]:
    for channel in channels(chip):
        yield from check_channel(channel, chip, part)
    yield from check_owners(chip, display)
    for led in chip.children.values():
        if led.enabled:
            yield from check_led(led, part)
