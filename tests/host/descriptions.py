#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""descriptions.py SCHEMA SEED

Prints an overlay of random and mutated chip descriptions, each marked with the
schema's verdict in the way that selftests/refusals.c reads.
"""

import importlib
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parents[2] / "tools/board/check"))
bindings, nodes, survey, tree = map(importlib.import_module,
                                    "bindings nodes survey tree".split())

COUNT = 160
OUTPUTS = {"max6964": 17, "max6965": 9, "max6946": 10, "max6947": 10,
           "max6958": 36, "max6959": 36, "max6968": 8, "max6971": 16,
           "max6983": 16}
PARALLEL = ("max6964", "max6965", "max6946", "max6947")
CELLS = {"#address-cells": [1], "#size-cells": [0]}
EDGES = [0, 1, 2, 3, 4, 7, 8, 9, 10, 14, 15, 16, 17, 31, 32, 35, 36, 63, 64,
         240, 241, 255, 256, 257, 767, 768, 1000, 1001, 1249, 1250, 4000, 4001,
         4095, 4096, 0x7fffffff, 0xffffffff]
FIXED = ("compatible", "#address-cells", "#size-cells", "spi-max-frequency",
         "reset-gpios", "latch-gpios", "enable-gpios", "pwms", "clocks",
         "interrupts", "interrupt-parent", "#gpio-cells", "gpio-controller",
         "maxim,check-interval-ms")
PROVIDERS = """
gpio: gpio { gpio-controller; #gpio-cells = <2>; interrupt-controller;
             #interrupt-cells = <2>; };
pwm: pwm { #pwm-cells = <3>; };
"""
CLOCK = """osc: osc { compatible = "fixed-clock"; #clock-cells = <0>;
                      clock-frequency = <32768>; };"""


class Maker:
    """A node is a dict: of lists, strings, True for a flag, and dicts."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines = list(range(64))
        self.channels = list(range(64))

    def maybe(self, node, chance, name, value):
        if self.random.random() < chance:
            node[name] = value

    def wire(self, node, chance, name):
        pool = self.channels if name == "pwms" else self.lines
        if not pool or self.random.random() >= chance:
            return
        if name == "pwms":
            node[name] = ["&pwm", pool.pop(), 100000, 1]
        elif name == "interrupts":
            node.update({name: [pool.pop(), 8], "interrupt-parent": ["&gpio"]})
        else:
            node[name] = ["&gpio", pool.pop(), int(name != "latch-gpios")]

    def common(self):
        node = {}
        self.maybe(node, 0.4, "default-state",
                   self.random.choice(["on", "off", "keep"]))
        self.maybe(node, 0.3, "default-brightness", [1])
        self.maybe(node, 0.3, "max-brightness", [self.random.randint(1, 20)])
        self.maybe(node, 0.2, "retain-state-suspended", True)
        return node

    def channel(self, part, free):
        node = {"reg": [free.pop()], "color": [self.random.randint(0, 7)]}
        if self.random.random() < (0.25 if part in PARALLEL else
                                   0.03 * (part < "max6965")):
            node["led-sources"] = node["reg"] + [free.pop()]
        if part in ("max6946", "max6947"):
            self.maybe(node, 0.6, "led-max-microamp",
                       [self.random.randint(2500, 30000)])
        return node

    def leds(self, chip, part):
        free = self.random.sample(range(OUTPUTS[part]), 8)
        for index in range(self.random.randint(1, 2)):
            if self.random.random() < 0.25:
                led = {"reg": [index], "color": [9], **CELLS, **self.common(),
                       "led@0": self.channel(part, free),
                       "led@1": self.channel(part, free)}
                chip[f"multi-led@{index}"] = led
                continue
            led = {**self.channel(part, free), **self.common()}
            del led["color"]
            self.maybe(led, 0.1, "linux,default-trigger", "timer")
            if part in ("max6964", "max6965"):
                self.maybe(led, 0.2, "maxim,global-intensity", True)
            chip[f"led@{index}"] = led

    def features(self, chip, part):
        pick = self.random.choice
        if part in ("max6964", "max6965"):
            self.wire(chip, 0.2, "pwms")
            self.wire(chip, 0.1, "reset-gpios")
            self.maybe(chip, 0.3, "maxim,blink-input",
                       pick(["external", "gpio"]))
        elif part in ("max6946", "max6947"):
            self.maybe(chip, 0.2, "clocks", ["&osc"])
            for name in ("ramp-up-ms", "hold-off-ms", "fade-off-ms"):
                self.maybe(chip, 0.4, "maxim," + name, [pick(range(4001))])
            for name in ("pwm-stagger", "reset-run", "reset-registers"):
                self.maybe(chip, 0.3, "maxim," + name, True)
        elif part in ("max6958", "max6959"):
            digits = pick(range(1, 5))
            if self.random.random() < 0.5:
                chip["maxim,text-digits"] = self.random.sample(range(4),
                                                               digits)
                self.maybe(chip, 0.7, "maxim,decimal-points",
                           self.random.sample([*range(8), 255, 255], digits))
                self.maybe(chip, 0.4, "maxim,colons",
                           self.random.sample([*range(8), *[255] * 8], digits))
            self.maybe(chip, 0.3, "maxim,segment-order",
                       self.random.sample(range(7), 7))
            self.maybe(chip, 0.3, "maxim,default-message", "12:34")
            self.maybe(chip, 0.3, "maxim,keep-message", True)
            self.maybe(chip, 0.6, "linux,keycodes", [2] * pick(range(1, 9)))
            self.maybe(chip, 0.3, "poll-interval", [10])
            self.maybe(chip, 0.15, "wakeup-source", True)
            self.wire(chip, 0.4, "interrupts")
        else:
            chip["spi-max-frequency"] = [10000000]
            self.maybe(chip, 0.7, "#daisy-chained-devices",
                       [pick(range(1, 9))])
            self.wire(chip, 0.3, "latch-gpios")
            self.wire(chip, 0.3, "enable-gpios")
            self.wire(chip, 0.4, "pwms")

    def mutate(self, chip):
        places = []

        def collect(node, name):
            for key, value in node.items():
                if isinstance(value, dict):
                    collect(value, key)
                elif key not in FIXED and (key != "reg" or
                                           name.startswith("led@")):
                    places.append((node, key))

        collect(chip, "")
        if not places:
            return
        node, key = self.random.choice(places)
        value, how = node[key], self.random.random()
        if how < 0.15 or value is True:
            del node[key]
        elif isinstance(value, str):
            if key != "linux,default-trigger":
                node[key] = self.random.choice([value.upper(), value + " "])
        elif how < 0.3 and len(value) > 1:
            node[key] = value + value
        else:
            value = list(value)
            value[self.random.randrange(len(value))] = self.random.choice(
                EDGES)
            node[key] = value

    def chip(self):
        part = self.random.choice(list(OUTPUTS))
        address = (0x38 if part.startswith("max695") else
                   0 if part > "max6965" else 0x20)
        chip = {"compatible": "maxim," + part, "reg": [address], **CELLS}
        if self.random.random() < 0.4:
            chip.update({"gpio-controller": True, "#gpio-cells": [2]})
        self.maybe(chip, 0.2, "maxim,check-interval-ms", [5000])
        self.features(chip, part)
        self.leds(chip, part)
        self.maybe(chip, 0.4, "dimmer", self.common())
        for _ in range(self.random.choice([0, 0, 1, 1, 2])):
            self.mutate(chip)
        return chip


def render(node):
    text = []
    for key, value in sorted(node.items(),
                             key=lambda item: isinstance(item[1], dict)):
        if isinstance(value, dict):
            text.append(f"{key} {{ {render(value)} }};")
        elif isinstance(value, list):
            text.append(f"{key} = <{' '.join(map(str, value))}>;")
        else:
            text.append(f"{key};" if value is True else f'{key} = "{value}";')
    return " ".join(text)


def buses(chips):
    lines = []
    for index, chip in enumerate(chips):
        address = chip["reg"][0]
        bus = {"compatible": "max69xx,sim-" + ("i2c" if address else "spi"),
               **CELLS, f"chip{index}@{address:x}": chip}
        lines.append(render({f"bus_{index}": bus}))
    return "\n".join(lines)


def refused_by(schema, chips):
    with tempfile.NamedTemporaryFile(suffix=".dtb") as file:
        source = f"/dts-v1/; / {{ {PROVIDERS} {CLOCK} {buses(chips)} }};"
        subprocess.run(["dtc", "-q", "-O", "dtb", "-o", file.name, "-"],
                       input=source, text=True, check=True)
        report = subprocess.run(["dt-validate", "-l", "maxim,max", "-s",
                                 schema, file.name], text=True, check=True,
                                stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT).stdout
    return {int(index) for index in re.findall(r": chip(\d+)@", report)}


def findings_by_chip(blob):
    """Returns what "make check" finds in each chip of a compiled overlay."""
    whole, known = tree.Tree(), bindings.Bindings()
    whole.apply(nodes.unflatten(blob, "test"), "test")
    found = survey.survey(whole, known)
    return {chip: [finding for finding in found
                   if f"{finding.node}/".startswith(f"{chip.path}/")]
            for chip in survey.chips(whole, known)}


def main():
    maker = Maker(int(sys.argv[2]))
    chips = [maker.chip() for _ in range(COUNT)]
    refused = refused_by(sys.argv[1], chips)
    if not COUNT // 8 < len(refused) < COUNT * 7 // 8:
        sys.exit(f"error: the schema refused {len(refused)} of {COUNT}")

    for index, chip in enumerate(chips):
        chip["test,refused" if index in refused else "test,valid"] = ""
    print(f"/dts-v1/;\n/plugin/;\n&{{/soc}} {{\n{CLOCK}\n{buses(chips)}\n}};")


if __name__ == "__main__":
    main()
