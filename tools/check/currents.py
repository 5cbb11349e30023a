# SPDX-License-Identifier: GPL-2.0-only
"""Works out the current that each LED of a MAX6946 gets.

The chip has one global current setting, in eight steps, and each port takes
half or all of that current. So one LED's low limit can dim all the others.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from findings import Finding, listed
from nodes import Node
from outputs import leds, outputs

LIMIT = "led-max-microamp"
# A port takes one or two of these for each step.
UNIT_MICROAMP = 1250
STEPS = 8
DEFAULT_MICROAMP = 10000
FULL_MICROAMP = 2 * STEPS * UNIT_MICROAMP


class Load(NamedTuple):
    name: str
    # The node that gives the limit.
    node: Node
    ports: int
    limit: int

    @property
    def highest_step(self) -> int:
        return min(self.limit // (self.ports * UNIT_MICROAMP), STEPS)

    def microamp(self, step: int) -> int:
        half = step * UNIT_MICROAMP
        return min(self.limit // half, 2 * self.ports) * half


def loads_of(chip: Node) -> Iterator[Load]:
    for led in leds(chip):
        for channel in leds(led) or [led]:
            node = channel if LIMIT in channel else led
            limit, ports = node.number(LIMIT), len(outputs(channel))
            if ports:
                yield Load(
                    channel.path[len(chip.path) + 1:], node, ports,
                    ports * DEFAULT_MICROAMP if limit is None else limit)


def check_load(load: Load) -> Iterator[Finding]:
    least, most = load.ports * UNIT_MICROAMP, load.ports * FULL_MICROAMP
    # The binding has the least for one port, though not on a multi-led.
    if load.limit < least and (load.limit >= UNIT_MICROAMP or leds(load.node)):
        yield load.node.error(
            f"{LIMIT} is {load.limit}, and its ports together cannot go below "
            f"{least}; raise it, or use fewer ports", LIMIT)
    elif load.limit >= 10 * most:
        yield load.node.doubt(
            f"{LIMIT} is {load.limit}, which limits nothing, as the LED gets "
            f"{most} at most; the unit is microamperes", LIMIT)


def check_held_back(chip: Node, loads: list[Load],
                    step: int) -> Iterator[Finding]:
    cause = min(loads, key=lambda load: load.highest_step)
    next_step = cause.highest_step + 1
    if next_step > STEPS or all(
            load.limit < 2 * next_step * UNIT_MICROAMP * load.ports
            for load in loads):
        return
    gets = [f"{load.name} gets {load.microamp(step) / 1000:g} of its "
            f"{load.limit / 1000:g} mA" for load in loads]
    fades = (f", and only {step}/{STEPS} of a fade's time shows" if
             chip.number("maxim,ramp-up-ms") or
             chip.number("maxim,fade-off-ms") else "")
    yield cause.node.doubt(
        f"its limit of {cause.limit} microamperes holds the other LEDs back, "
        f"as all share one step of current: {listed(gets, 'and')}{fades}; "
        f"raise its {LIMIT}, and limit this LED with a resistor", LIMIT)


def check(chip: Node) -> Iterator[Finding]:
    loads = list(loads_of(chip))
    for load in loads:
        yield from check_load(load)
    highest = min((load.highest_step for load in loads), default=0)
    if not highest:
        return

    # As the driver chooses: the most current in all, and then the higher step.
    step = max(range(highest, 0, -1),
               key=lambda step: sum(load.microamp(step) for load in loads))
    yield from check_held_back(chip, loads, step)

    dimmer = chip.children.get("dimmer", Node(""))
    level = dimmer.number("default-brightness") or 0
    if dimmer.enabled and step < level <= STEPS:
        yield dimmer.error(
            f"default-brightness is {level}, and with these LEDs' limits "
            f"{step} is the most; use 0 to {step}", "default-brightness")
