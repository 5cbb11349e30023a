# SPDX-License-Identifier: GPL-2.0-only
"""Checks clock rates, PWM periods and times.

It reports a value that the part cannot follow, and a value that seems to be in
the wrong unit.
"""

from __future__ import annotations

from collections.abc import Iterator

from bindings import Part
from findings import Finding
from nodes import Node

SECOND_NS = 10**9
SPI_RATE = "spi-max-frequency"
# Nobody means a bus that is slower, nor a clock on OSC.
LEAST_BUS_HZ, LEAST_OSC_HZ = 10000, 1000
MOST_I2C_HZ, MOST_OSC_HZ = 400000, 100000
# The MAX6946 rounds a shorter time to none, with its own clock.
LEAST_RAMP_MS = 32

DIMMER_LEVELS = 255
FLICKER_NS = 20 * 10**6
MAXIMS_OE_NS = 330
OE_NS = {"CAT4016": 300, "DM13A": 75, "MBI5026": 200, "STP16CP05": 100,
         "STP16CPC26": 150, "TLC5916": 500, "TLC5917": 500, "TLC5926": 1000,
         "TLC5927": 1000, "TLC59282": 30}
# These take a pulse on OE that is shorter than so many clocks for a command.
SPECIAL_MODE = ("TLC5916", "TLC5917", "TLC5926", "TLC5927")
PULSE_CLOCKS = 4
DEFAULT_HZ, SPECIAL_MODE_MOST_HZ = 10**7, 25 * 10**6


def check_hertz(node: Node, name: str, least: int) -> Iterator[Finding]:
    hz = node.number(name) or 0
    if 0 < hz < least:
        prefix, zeros = ("M", 6) if name == SPI_RATE and hz < 50 else ("k", 3)
        yield node.doubt(f"{name} is {hz}, and its unit is Hz; for {hz} "
                         f"{prefix}Hz, write {hz * 10**zeros}", name)


def check_period(chip: Node, part: Part, period: int) -> Iterator[Finding]:
    hz = min(chip.number(SPI_RATE) or DEFAULT_HZ, SPECIAL_MODE_MOST_HZ)
    pulse, needed = period // DIMMER_LEVELS, OE_NS.get(part.name, MAXIMS_OE_NS)
    clocks = -(-PULSE_CLOCKS * SECOND_NS // hz)
    said = (f"pwms has a period of {period} ns, so the dimmer's shortest "
            f"pulse is {pulse} ns")
    if part.name in SPECIAL_MODE and pulse < clocks:
        yield chip.error(
            f"{said}, and at {hz} Hz the {part.name} takes one below {clocks} "
            "ns for a switch to its special mode; use a period of "
            f"{max(clocks, needed) * DIMMER_LEVELS} or more", "pwms")
    elif pulse < needed:
        yield chip.doubt(
            f"{said}, and the {part.name} needs {needed}; the unit is ns, and "
            f"not Hz, so use {needed * DIMMER_LEVELS} or more", "pwms")
    elif period > FLICKER_NS:
        yield chip.doubt(f"pwms has a period of {period} ns, at which the "
                         f"LEDs flicker; use {FLICKER_NS // 4} or less",
                         "pwms")


def check_max6946(chip: Node) -> Iterator[Finding]:
    clock = chip.target("clocks")
    if clock and clock.string("compatible") == "fixed-clock":
        yield from check_hertz(clock, "clock-frequency", LEAST_OSC_HZ)
        hz = clock.number("clock-frequency") or 0
        if not 0 < hz <= MOST_OSC_HZ:
            yield chip.error(f"clocks has {hz} Hz, and OSC takes 1 to "
                             f"{MOST_OSC_HZ}; use another clock", "clocks")
    for name in "maxim,ramp-up-ms", "maxim,hold-off-ms", "maxim,fade-off-ms":
        if not clock and 0 < (ms := chip.number(name) or 0) < LEAST_RAMP_MS:
            yield chip.doubt(f"{name} is {ms}, which the chip rounds to none; "
                             "the unit is milliseconds", name)


def check(chip: Node, part: Part) -> Iterator[Finding]:
    if part.bus == "SPI":
        yield from check_hertz(chip, SPI_RATE, LEAST_BUS_HZ)
    elif bus := chip.parent:
        yield from check_hertz(bus, "clock-frequency", LEAST_BUS_HZ)
        if (hz := bus.number("clock-frequency") or 0) > MOST_I2C_HZ:
            yield bus.doubt(
                f"clock-frequency is {hz}, and the {part.name} takes "
                f"{MOST_I2C_HZ} at most; lower it", "clock-frequency")

    if part.family == "max6946":
        yield from check_max6946(chip)
    for _, cells in chip.specifiers("pwms"):
        if part.family == "max6971" and cells[1:] and cells[1]:
            yield from check_period(chip, part, cells[1])
