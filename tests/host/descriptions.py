#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""descriptions.py SCHEMA SEED

Prints an overlay of random and mutated chip descriptions, each marked with the
schema's verdict and with what "make check" finds, in the way that
selftests/refusals.c reads.
"""

import importlib
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parents[2] / "tools/check"))
bindings, nodes, survey, tree = map(importlib.import_module,
                                    "bindings nodes survey tree".split())

COUNT = 160
PARTS = {part.name.lower(): part
         for part in bindings.Bindings().parts.values()}
TRIED = """max6964 max6965 max6946 max6947 max6958 max6959 max6968 max6971
    max6983 tlc5916 max7219 max7221""".split()
PARALLEL = ("max6964", "max6946", "max6971")
ORDERS = [f"{row}-{column}-{way}" for row in ("top", "bottom")
          for column in ("left", "right") for way in ("rows", "columns")]
# Each is put in any node, where it may be right, wrong or of no effect.
STRAYS = {"label": "stray", "default-state": "on", "default-brightness": [1],
          "default-intensity": [1], "led-max-microamp": [5000],
          "active-low": True, "retain-state-shutdown": True,
          "gpio-line-names": "stray", "spi-cpol": True, "spi-cpha": True,
          "spi-lsb-first": True, "spi-max-freqency": [100000],
          "maxim,keep-message": True, "maxim,pwm-stagger": True,
          "maxim,snake": True, "interrupt-parent": ["&gpio"],
          "maxim,default-message": "8", "maxim,colons": [255],
          "maxim,area": [0, 0, 1, 1], "maxim,segment-order": [*range(7)]}
CELLS = {"#address-cells": [1], "#size-cells": [0]}
EDGES = [0, 1, 2, 3, 4, 7, 8, 9, 10, 14, 15, 16, 17, 31, 32, 35, 36, 63, 64,
         240, 241, 255, 256, 257, 767, 768, 1000, 1001, 1249, 1250, 4000, 4001,
         4095, 4096, 0x7fffffff, 0xffffffff]
FIXED = ("compatible", "#address-cells", "#size-cells", "spi-max-frequency",
         "reset-gpios", "latch-gpios", "enable-gpios", "pwms", "clocks",
         "interrupts", "interrupt-parent", "#gpio-cells", "gpio-controller",
         "gpio-hog", "gpios", "input", "output-high")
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
            node[name] = ["&pwm", pool.pop(), self.random.choice(
                [5000, 100000, 101999, 102000, 5000000]), 1]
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
        if self.random.random() < (0.25 if part.family in PARALLEL else 0.03):
            node["led-sources"] = node["reg"] + [free.pop()]
        if part.family == "max6946":
            self.maybe(node, 0.6, "led-max-microamp",
                       [self.random.randint(2500, 30000)])
        return node

    def leds(self, chip, part):
        free = self.random.sample(range(size_of(chip, part)), 8)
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
            if part.family == "max6964":
                self.maybe(led, 0.2, "maxim,global-intensity", True)
            chip[f"led@{index}"] = led

    def digits(self, digits, marks):
        count = self.random.randint(1, min(digits, 4))
        node = {"maxim,text-digits": self.random.sample(range(digits), count)}
        self.maybe(node, 0.7, "maxim,decimal-points",
                   self.random.sample([*range(marks), 255, 255], count))
        self.maybe(node, 0.4, "maxim,colons",
                   self.random.sample([*range(marks), *[255] * 8], count))
        return node

    def zones(self, chip, part):
        """Most are of the kind that the chip can have."""
        pick, digits = self.random.choice, size_of(chip, part) // 8
        for index in range(self.random.randint(1, 3)):
            zone = {}
            if self.random.random() < (0.7 if "matrix" in chip else 0.03):
                zone["maxim,area"] = [pick([0, 0, 1, 8]), pick([0, 0, 0, 1]),
                                      pick([1, 2, 8]), pick([1, 2, 7, 8])]
            if self.random.random() < (0.03 if zone else 0.97):
                zone.update(self.digits(
                    digits, 8 if part.family == "max6959" else digits))
            self.maybe(zone, 0.3, "maxim,default-message", "1.5")
            chip[f"zone-{index}"] = zone
        self.maybe(chip, 0.2, "maxim,segment-order",
                   self.random.sample(range(7), 7))

    def text(self, chip, chance, digits, marks, outputs):
        if self.random.random() < chance:
            chip.update(self.digits(digits, marks))
        self.maybe(chip, 0.3, "maxim,segment-order",
                   self.random.sample(range(outputs), 7))
        self.maybe(chip, 0.3, "maxim,default-message", "12:34")

    def display(self, chip, part):
        pick, digits = self.random.choice, size_of(chip, part) // 8
        if self.random.random() < 0.4:
            self.text(chip, 0.8, digits, marks=digits, outputs=8)
        elif self.random.random() < 0.6:
            matrix = {"height": [pick([2, 8, 8, 16])]}
            self.maybe(matrix, 0.6, "width", [pick([2, 8, 8, 16])])
            self.maybe(matrix, 0.5, "maxim,block-size",
                       [pick([1, 2, 3, 8]), pick([1, 2, 8])])
            self.maybe(matrix, 0.4, "maxim,led-order", pick(ORDERS))
            self.maybe(matrix, 0.4, "maxim,block-order", pick(ORDERS))
            self.maybe(matrix, 0.3, "maxim,snake", True)
            self.maybe(chip, 0.3, "maxim,default-message", "Hello")
            chip["matrix"] = matrix

    def features(self, chip, part):
        pick = self.random.choice
        if part.family == "max6964":
            self.wire(chip, 0.2, "pwms")
            self.wire(chip, 0.1, "reset-gpios")
            self.maybe(chip, 0.3, "maxim,blink-input",
                       pick(["external", "gpio"]))
        elif part.family == "max6946":
            self.maybe(chip, 0.2, "clocks", ["&osc"])
            for name in ("ramp-up-ms", "hold-off-ms", "fade-off-ms"):
                self.maybe(chip, 0.4, "maxim," + name, [pick(range(4001))])
            for name in ("pwm-stagger", "reset-run", "reset-registers"):
                self.maybe(chip, 0.3, "maxim," + name, True)
        elif part.family == "max6959":
            self.text(chip, 0.5, digits=4, marks=8, outputs=7)
            self.maybe(chip, 0.3, "maxim,keep-message", True)
            self.maybe(chip, 0.6, "linux,keycodes", [2] * pick(range(1, 9)))
            self.maybe(chip, 0.3, "poll-interval", [10])
            self.maybe(chip, 0.15, "wakeup-source", True)
            self.wire(chip, 0.4, "interrupts")
        else:
            chip["spi-max-frequency"] = [10000000]
            self.maybe(chip, 0.7, "#daisy-chained-devices",
                       [pick(range(1, 9))])
            self.display(chip, part)
        if part.family == "max6971":
            self.wire(chip, 0.9 if part.name == "TLC5916" else 0.2,
                      "latch-gpios")
            self.wire(chip, 0.2, "enable-gpios")
            self.wire(chip, 0.4, "pwms")

    def mutate(self, chip):
        places = [(node, key) for name, node in walk("", chip)
                  for key, value in node.items()
                  if not isinstance(value, dict) and key not in FIXED and
                  (key != "reg" or name.startswith("led@"))]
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
        pick = self.random.choice
        part = PARTS[pick(TRIED)]
        chip = {"compatible": part.compatible,
                "reg": part.addresses[:1] or [0], **CELLS}
        if self.random.random() < (0.05 if part.family == "max7219" else 0.4):
            chip.update({"gpio-controller": True, "#gpio-cells": [2]})
            self.maybe(chip, 0.4, "a-hog", {
                "gpio-hog": True, "gpios": [pick([0, 1, 2, 7, 9, 17]), 0],
                pick(["input", "output-high"]): True})
        self.maybe(chip, 0.2, "maxim,check-interval-ms", [pick([0, 5000])])
        self.features(chip, part)
        has_display = part.bus == "SPI" or part.family == "max6959"
        if self.random.random() < (0.35 if has_display else 0.03):
            self.zones(chip, part)
        if part.bus == "I2C" or self.random.random() < 0.6:
            self.leds(chip, part)
        self.maybe(chip, 0.4, "dimmer", self.common())
        for _ in range(pick([0, 0, 0, 1, 1, 2])):
            self.mutate(chip)
        return chip

    def stray(self, chip):
        """Returns whether the chip got one."""
        if self.random.random() >= 0.3:
            return False
        _, node = self.random.choice(list(walk("", chip)))
        node.setdefault(*self.random.choice(list(STRAYS.items())))
        return True


def size_of(chip, part):
    return chip.get("#daisy-chained-devices", [1])[0] * part.outputs


def walk(name, node):
    yield name, node
    for key, value in node.items():
        if isinstance(value, dict):
            yield from walk(key, value)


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


def overlay(chips):
    return f"/dts-v1/;\n/plugin/;\n&{{/soc}} {{\n{CLOCK}\n{buses(chips)}\n}};"


def main():
    maker = Maker(int(sys.argv[2]))
    chips = [maker.chip() for _ in range(COUNT)]
    strays = [maker.stray(chip) for chip in chips]
    refused = refused_by(sys.argv[1], chips)
    if not COUNT // 8 < len(refused) < COUNT * 7 // 8:
        sys.exit(f"error: the schema refused {len(refused)} of {COUNT}")
    blob = subprocess.run(["dtc", "-q", "-@", "-O", "dtb", "-"], check=True,
                          input=overlay(chips).encode(),
                          stdout=subprocess.PIPE).stdout

    for index, found in enumerate(findings_by_chip(blob).values()):
        chip = chips[index]
        chip["test,refused" if index in refused else "test,valid"] = ""
        chip["test,findings"] = " ".join(map(str, found)).replace('"', "'")
        if strays[index]:
            chip["test,stray"] = ""
    print(overlay(chips))


if __name__ == "__main__":
    main()
