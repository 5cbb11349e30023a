# SPDX-License-Identifier: GPL-2.0-only
"""Checks a chip's node and its children against the bindings.

This file interprets the bindings' keywords itself, because neither ready-made
tool will do. dt-schema needs the kernel's source, and its messages describe
the schema and not the user's overlay. Debian 12's python3-jsonschema gets
unevaluatedProperties wrong, which is the keyword that finds a misspelt name:
it accepts a wrong name in an LED's node, and refuses right ones.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import display
import values
from bindings import Bindings, Part, Schema, within
from findings import Finding, listed, nearest
from nodes import Node, Value
from outputs import leds
from values import Rule

# The nodes from a node's parent up to the chip, each with its rules.
Ancestry = list[tuple[Node, list[Rule]]]

# What other drivers' bindings call it, and what ours do.
OUR_NAME_FOR = {
    "registers-number": "#daisy-chained-devices",
    "ngpios": "#daisy-chained-devices",
    "num-cascading": "#daisy-chained-devices",
    "oe-gpios": "enable-gpios",
    "blank-gpios": "enable-gpios",
    "le-gpios": "latch-gpios",
    "load-gpios": "latch-gpios",
    "rst-gpios": "reset-gpios",
    "vcc-supply": "vdd-supply",
    "trigger": "linux,default-trigger",
    "colour": "color",
    **dict.fromkeys(("x", "y", "width", "height"), "maxim,area"),
}
# The advice for a chip's properties that no other name simply replaces.
INSTEAD = {
    "intensity": "use default-brightness in a node named dimmer instead, "
                 "where 0 is dark and 1 is the lowest intensity",
    "scan-limit": "the driver chooses what to scan, so remove it, and list a "
                  "shorter display's digits in maxim,text-digits",
    "#pwm-cells": "these chips provide no PWM, so remove it",
    "interrupt-controller": "these chips' lines have no interrupts, so remove "
                            "it",
    "#interrupt-cells": "these chips' lines have no interrupts, so remove it",
}
# A display has no node of its own for these, and takes them from the dimmer.
OF_A_DIMMER = ("retain-state-shutdown", "retain-state-suspended",
               "default-state", "default-brightness", "max-brightness",
               "linux,default-trigger", "label")


def rules_for(name: str, rules: list[Rule]) -> list[Rule]:
    """Returns what a node's rules say of its property or child `name`."""
    if name == "interrupts-extended":
        return [Rule(True, rule.when)
                for rule in rules_for("interrupts", rules)]
    return [Rule(schema, rule.when) for rule in rules
            for key, schema in rule.get("properties", {}).items()
            if key == name] + [
        Rule(schema, rule.when) for rule in rules
        for key, schema in rule.get("patternProperties", {}).items()
        if re.search(key, name)]


def names_in(schema: Schema) -> list[str]:
    """Returns the properties that a condition is about."""
    return list(dict.fromkeys(
        name for each in within(schema)
        for name in [*each.get("required", []), *each.get("properties", {})]))


def allowed_by(rules: list[Rule]) -> set[str]:
    return {key for rule in rules
            for key, schema in rule.get("properties", {}).items()
            if schema is not False}


def is_node(rules: list[Rule]) -> bool:
    return any(rule.get("type") == "object" for rule in rules)


def has_borrowed_name(node: Node) -> bool:
    """Whether an LED or a hog has the name of a matrix or of a zone."""
    if node.name.startswith("zone-"):
        return not (node.is_zone or re.search(r"-hog(-\d+)?$", node.name))
    return node.name == "matrix" and node.is_led


class Judge:
    def __init__(self, bindings: Bindings, part: Part) -> None:
        self.bindings = bindings
        self.part = part
        self.any_node = Rule(bindings.files["any-node"])
        self.types = Rule(bindings.files["standard-types"])

    def chip(self, node: Node) -> Iterator[Finding]:
        return self.node(node, [Rule(self.part.binding), self.any_node,
                                Rule(self.bindings.files["any-chip"])], [])

    def holds(self, node: Node, schema: Schema) -> bool:
        return not any(finding.is_error
                       for finding in self.node(node, [Rule(schema)], []))

    def in_force(self, node: Node, rules: list[Rule]) -> list[Rule]:
        """Adds what the rules refer to, and the branches that apply."""
        found = []
        for rule in rules:
            more = [Rule(schema, rule.when) for schema in
                    [rule.get("base"), *rule.get("allOf", [])] if schema]
            if rule.get("if"):
                met = self.holds(node, rule.get("if"))
                more.append(Rule(rule.get("then" if met else "else", True),
                                 self.condition(node, rule.get("if"), met)))
            for keyword in ("dependencies", "dependentRequired",
                            "dependentSchemas"):
                more += [Rule({"required": needs} if isinstance(needs, list)
                              else needs, f" together with {name}")
                         for name, needs in rule.get(keyword, {}).items()
                         if name in node]
            found += [rule, *self.in_force(node, more)]
        return found

    def condition(self, node: Node, schema: Schema, met: bool) -> str:
        names = names_in(schema)
        if "compatible" in names or not names:
            return f" on the {self.part.name}"
        present = [name for name in names if name in node]
        if met and present:
            return f" together with {listed(present, 'and')}"
        if present:
            return f" with this {listed(present, 'and')}"
        return f" without {names[0]}"

    def node(self, node: Node, rules: list[Rule],
             above: Ancestry) -> Iterator[Finding]:
        rules = self.in_force(node, rules)
        closed = any(rule.get(keyword) is False for rule in rules for keyword
                     in ("unevaluatedProperties", "additionalProperties"))

        for rule in rules:
            yield from self.presence(node, rule)
        for name in node.properties:
            if own := rules_for(name, rules):
                yield from self.property(node, name, own)
            elif closed:
                yield from self.stray_property(node, name, rules, above)
        for name, child in node.children.items():
            if child.string("status") == "disabled":
                continue
            own = [] if has_borrowed_name(child) else rules_for(name, rules)
            if banned := [rule for rule in own if rule.schema is False]:
                where = banned[0].when or f" on the {self.part.name}"
                yield child.error(f"this node is not possible{where}; remove "
                                  "it")
            elif own:
                yield from self.node(child, own + [self.any_node],
                                     [(node, rules), *above])
            elif closed:
                yield from self.stray_child(child, [(node, rules), *above])

    def presence(self, node: Node, rule: Rule) -> Iterator[Finding]:
        for name in rule.get("required", []):
            if name not in node and not (name == "reg" and node.in_base):
                yield node.error(values.missing(name, rule))

        if rule.get("not") and self.holds(node, rule.get("not")):
            names = [name for name in names_in(rule.get("not"))
                     if name in node] or ["this node"]
            yield node.error(
                f"{listed(names, 'and')} exclude each other{rule.when}; "
                "remove one of them" if len(names) > 1 else
                f"{names[0]} is not possible{rule.when}; remove it")

        for keyword in ("anyOf", "oneOf"):
            choices = rule.get(keyword, [])
            met = sum(self.holds(node, choice) for choice in choices)
            if choices and not met:
                yield node.error(f"{listed(names_in(choices))} is needed"
                                 f"{rule.when}; add one of them")
            elif met > 1 and keyword == "oneOf":
                yield node.error(f"only one of {listed(names_in(choices))} is "
                                 f"possible{rule.when}; remove the others")

    def property(self, node: Node, name: str,
                 rules: list[Rule]) -> Iterator[Finding]:
        for rule in rules:
            if rule.schema is False:
                where = rule.when or f" on the {self.part.name}"
                yield node.error(f"{name} is not possible{where}; remove it",
                                 name)
                return
        if is_node(rules):
            yield node.error(f"{name} is a property here, and must be a node; "
                             f'write "{name} {{ }};"', name)
            return

        rules = self.in_force(node, rules + rules_for(name, [self.types]))
        value = node.properties[name]
        if (name == "reg" and "compatible" in node and self.part.addresses and
                node.number("reg") is not None):
            # wiring.py has more to say of a wrong address.
            return
        if name == "compatible":
            # Linux passes over the others of a list.
            value = Value(f"{self.part.compatible}\0".encode(), value.file)
        if fault := values.fault(name, value, rules):
            yield node.error(fault, name)
        for rule in rules:
            if (rule.get("unused") and
                    self.part not in self.bindings.parts_with(name)):
                yield node.doubt(f"{name} has no effect on the "
                                 f"{self.part.name}; {rule.get('unused')}",
                                 name)
                return

    def stray_property(self, node: Node, name: str, rules: list[Rule],
                       above: Ancestry) -> Iterator[Finding]:
        if name.endswith("-gpio") and (own := rules_for(f"{name}s", rules)):
            yield node.doubt(f"{name} is an old spelling, which the binding "
                             f"does not have; write {name}s", name)
            yield from self.property(node, name, own)
            return
        yield node.error(f"{name} is not a property of this node, and has no "
                         f"effect; {self.mend(node, name, rules, above)}",
                         name)

    def mend(self, node: Node, name: str, rules: list[Rule],
             above: Ancestry) -> str:
        here = allowed_by(rules)
        if OUR_NAME_FOR.get(name) in here:
            return f"use {OUR_NAME_FOR[name]} instead"
        if name in INSTEAD and not above and (
                name != "scan-limit" or self.part.family in display.FAMILIES):
            return INSTEAD[name]

        if name in (display.AREA, display.DIGITS) and has_borrowed_name(node):
            return "a zone has neither reg nor color, so remove those"
        if name == display.AREA and self.part.family in display.FAMILIES:
            return "move it into a child of the chip that is named zone-NAME"
        if name == "label" and node.is_zone:
            return "a zone has its node's name, so remove it"

        for ancestor, theirs in above:
            if any(rule.schema is not False
                   for rule in rules_for(name, theirs)):
                return f"move it up to {ancestor.name}"

        # A property of the chip or of its matrix may be meant for the display.
        chip = above[-1] if above else (node, rules)
        if not (above and node.is_led) and node.name != "dimmer" and (
                place := self.place_in_display(name, *chip)):
            return place

        others = self.bindings.parts_with(name)
        led = rules_for(name, self.in_force(node, rules_for("led@0", rules)))
        if led and all(rule.schema is not False and (
                self.part in others or not rule.get("unused"))
                for rule in led):
            return "move it into the led@N node of each LED that it is for"
        if others and self.part not in others:
            parts = listed([part.name for part in others[:3]] +
                           ["the like"] * (len(others) > 3), "and")
            return (f"it is for the {parts}, so remove it or correct the "
                    "compatible")
        if meant := nearest(name, here):
            return f"write {meant}"
        if meant := nearest(name, self.allowed_in("matrix", node, rules)):
            return f"write {meant}, and move it into matrix"
        return "remove it, or look up its name in the binding"

    def allowed_in(self, child: str, node: Node,
                   rules: list[Rule]) -> set[str]:
        """Returns the properties that a child of that name may have."""
        own = rules_for(child, rules)
        if any(rule.schema is False for rule in own):
            return set()
        return allowed_by(self.in_force(node, own))

    def place_in_display(self, name: str, chip: Node,
                         rules: list[Rule]) -> str:
        """Advises on a property of the matrix, or of a display's dimmer."""
        if name in self.allowed_in("matrix", chip, rules):
            return "move it into matrix" + (
                "" if "matrix" in chip.children else ", a child of the chip")
        if name not in OF_A_DIMMER or not display.owners(chip, self.part):
            return ""
        mend = "for the display, move it into dimmer, a child of the chip"
        if self.part.family == "max6971" and not any(
                each in chip for each in ("enable-gpios", "pwms")):
            mend += " that needs enable-gpios or pwms"
        if leds(chip):
            mend += "; for an LED, move it into that LED's node"
        return mend

    def stray_child(self, child: Node, above: Ancestry) -> Iterator[Finding]:
        parent, rules = above[0]
        nodes = {key for rule in rules for key in rule.get("properties", {})
                 if is_node(rules_for(key, rules))}
        kind = "multi-led" if child.children else "led"
        name = f"{kind}@{child.number('reg') or 0:x}"
        if "gpio-hog" in child:
            name = f"{child.name.partition('@')[0]}-hog"

        if parent.is_zone:
            yield child.error("a zone can have no children; remove this node")
        elif child.is_zone and not above[1:]:
            yield child.error(f"the {self.part.name} has no display, and so "
                              "can have no zone; remove this node")
        elif (display.AREA in child or display.DIGITS in child) and not (
                child.is_led or above[1:]):
            yield child.error(
                "the driver takes this node for an LED that lacks its reg; to "
                'make it a zone, begin its name with "zone-"')
        elif child.children and "color" not in child and "reg" not in child:
            yield child.error(
                "this node only wraps others, and LED nodes go directly under "
                f"the chip; move its children up to {parent.name}, and remove "
                "it")
        elif self.bindings.parts_with(child.name) and not (above[1:] or
                                                           child.is_led):
            yield child.error(f"the {self.part.name} can have no such node; "
                              "remove it, or correct the compatible")
        elif meant := nearest(child.name.partition("@")[0],
                              nodes - {"matrix"} if child.is_led else nodes):
            yield child.error("the binding has no node of this name; name it "
                              f"{meant}")
        elif own := rules_for(name, rules):
            what = "a hog" if "gpio-hog" in child else "an LED"
            if "reg" not in child and "gpio-hog" not in child:
                name = f"{kind}@N, where N is its reg"
            yield child.doubt(f"the driver takes this node for {what}, but "
                              f"the binding has no such name; name it {name}")
            yield from self.node(child, own + [self.any_node], above)
        else:
            yield child.error(
                "its parent can have no such node; move it up to the chip, "
                "or name the parent multi-led@N if this is one of its colours")
