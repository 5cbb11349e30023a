# SPDX-License-Identifier: GPL-2.0-only
"""The test board from Python, in the formats of tools/board/sim/abi.h."""

import itertools
import struct
import sys
import traceback
from collections import namedtuple
from pathlib import Path

BOARD = Path("/sys/kernel/debug/max69xx-sim")

Stats = namedtuple("Stats", "transfers bytes writes reads read_bytes "
                   "first_ns last_ns busy_ns hz latches")


class Chip:
    """The model of a node, which is named without its unit address."""

    def __init__(self, name):
        for info in BOARD.glob("*/info"):
            node, _, _, full, bus, self.device = info.read_text().split()
            if node.partition("@")[0] == name:
                self.model, self.full_duty = info.parent, int(full)
                self.sysfs = Path("/sys/bus", bus, "devices", self.device)
                return
        raise LookupError(f"the board has no chip named {name}")

    def command(self, commands):
        (self.model / "control").write_text(commands)

    def read(self, file):
        (BOARD / "settle").write_text("1")
        return (self.model / file).read_bytes()

    def linedisp(self, file):
        return next(self.sysfs.glob("linedisp.*")) / file

    def stats(self):
        return Stats(*struct.unpack_from("10Q", self.read("stats")))

    def duties(self):
        return [duty for duty, _ in
                struct.iter_unpack("HH", self.read("outputs"))]

    def lit(self):
        return {output for output, duty in enumerate(self.duties()) if duty}

    def history(self):
        """Returns what was lit after each change since "clear"."""
        lit, states = set(), []
        events = struct.iter_unpack("QIIH6x", self.read("trace"))
        for _, changes in itertools.groupby(events, lambda event: event[1]):
            for _, _, output, duty in changes:
                (lit.add if duty else lit.discard)(output)
            states.append(set(lit))
        return states


def equal(seen, wanted):
    assert seen == wanted, f"saw\n{seen}\nand wanted\n{wanted}"


def report(line):
    """Prints a line that "make bench" passes on."""
    print("# |", line)


def run(*tests):
    """Runs each (name, function, argument...), prints TAP, and exits."""
    failed = False
    for name, function, *arguments in tests:
        try:
            function(*arguments)
            print("ok -", name, flush=True)
        except Exception:
            failed = True
            print("not ok -", name)
            for line in traceback.format_exc().splitlines():
                print("#", line)
    sys.exit(failed)
