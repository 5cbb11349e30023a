# SPDX-License-Identifier: GPL-2.0-only
"""Checks one property's type and value against the bindings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from bindings import Schema, constants, within
from findings import counted, listed, nearest, quoted
from nodes import Value

EXAMPLES = {
    "reg": "reg = <N>, with the chip's address or the LED's output",
    "color": "color = <LED_COLOR_ID_...>, which is RGB or MULTI for a "
             "multi-led",
    "#gpio-cells": "#gpio-cells = <2>",
}
UNITS = {"-ms": ("milliseconds", "s"), "-microamp": ("microamperes", "mA")}
MACROS: dict[tuple[str, Any], str] = {("color", 8): "LED_COLOR_ID_MULTI",
                                      ("color", 9): "LED_COLOR_ID_RGB"}


class Rule(NamedTuple):
    schema: Schema
    # Why it applies, as the end of a sentence: " on the MAX6965".
    when: str = ""

    def get(self, keyword: str, absent: Any = None) -> Any:
        if isinstance(self.schema, dict):
            return self.schema.get(keyword, absent)
        return absent


def missing(name: str, rule: Rule) -> str:
    why = rule.when and f", and is needed{rule.when}"
    return f"{name} is missing{why}; add {EXAMPLES.get(name, 'it')}"


def kind_of(rules: list[Rule]) -> str:
    """Returns a type of dt-schema's, or nothing if any value will do."""
    for rule in rules:
        if rule.get("kind") or rule.get("type") == "boolean":
            return str(rule.get("kind", "flag"))
    for rule in rules:
        known = constants(rule.schema)
        many = "-array" if rule.get("items") else ""
        if known and isinstance(known[0], str):
            return f"string{many}"
        if known or any("minimum" in each or "maximum" in each
                        for each in within(rule.schema)):
            return f"uint32{many}"
    return ""


def type_fault(name: str, value: Value, kind: str) -> str:
    strings, cells = value.strings(), value.cells()
    if kind == "flag" and value.data:
        return (f"{name} takes no value, and is on whatever its value is; "
                f'write "{name};" to have it, or else leave it out')
    if "string" in kind and not strings:
        return f'{name} must be text; write it in quotes: {name} = "..."'
    if kind.startswith("phandle") and 0 not in value.references:
        return (f"{name} must refer to a node; begin its value with that "
                f"node's label: {name} = <&label ...>")
    if kind == "uint32-array" and not value.data:
        return f"{name} is empty; give it its numbers: {name} = <...>"
    if kind.startswith("uint32") and (not cells or value.references):
        number = "LED_COLOR_ID_..." if name == "color" else "N"
        if strings and re.fullmatch(r"\d+|0x\w+", strings[0]):
            number = strings[0]
        return (f"{name} must be a number; write it in angle brackets: "
                f"{name} = <{number}>")
    return ""


def items_of(value: Value, kind: str) -> list[Any]:
    if "string" in kind:
        return value.strings()
    if kind.startswith("phandle"):
        return list(value.references)
    return value.cells() if kind.startswith("uint32") else []


def rules_of_item(index: int, rules: list[Rule]) -> list[Rule]:
    found = list(rules)
    for rule in rules:
        items = rule.get("items", [])
        each = items[index:index + 1] if isinstance(items, list) else [items]
        for item in each:
            found += rules_of_item(0, [Rule(item, rule.when)])
    return found


def tightest(rules: list[Rule], keyword: str,
             absent: int) -> tuple[int, str]:
    """Returns the limit that counts, and why it applies."""
    limits = [(rule.get(keyword), rule.when) for rule in rules
              if rule.get(keyword) is not None]
    pick = min if keyword.startswith("max") else max
    return pick(limits, key=lambda limit: limit[0], default=(absent, ""))


def shown(item: Any) -> str:
    return quoted(item) if isinstance(item, str) else str(item)


def item_faults(name: str, verb: str, item: Any,
                rules: list[Rule]) -> Iterator[str]:
    said = f"{name} {verb} {shown(item)}"
    for rule in sorted(rules, key=lambda rule: len(rule.get("enum", []))):
        known = rule.get("enum") or [rule.get("const")]
        if known != [None] and item not in known:
            meant = isinstance(item, str) and nearest(item, map(str, known))
            choices = [MACROS.get((name, choice)) or shown(choice)
                       for choice in ([meant] if meant else known)]
            yield (f"{said}, which is not possible{rule.when}; write "
                   f"{listed(choices)}")
        if rule.get("pattern") and not re.search(rule.get("pattern"),
                                                 str(item)):
            yield (f"{said}, which is not possible{rule.when}; give it the "
                   f"form {rule.get('pattern')}")
        if isinstance(item, int) and item % rule.get("multipleOf", 1):
            yield (f"{said}, which is not possible{rule.when}; use a multiple "
                   f"of {rule.get('multipleOf')}")

    if isinstance(item, str):
        size, unit, keywords = len(item), " characters", ("minLength",
                                                          "maxLength")
        said = f"{name} {verb} a text of {counted(size, 'character')}"
    else:
        size, unit, keywords = item, "", ("minimum", "maximum")
    least, why_least = tightest(rules, keywords[0], 0)
    most, why_most = tightest(rules, keywords[1], 1 << 32)
    mend = f"use {least} " + ("or more" if most >> 32 else f"to {most}") + unit
    if size < least:
        for suffix, (ours, larger) in UNITS.items():
            if name.endswith(suffix) and least <= size * 1000 <= most:
                mend += (f". The unit is {ours}, so {size} {larger} is "
                         f"{size * 1000}")
        yield f"{said}, and {least} is the least{why_least}; {mend}"
    if size > most:
        yield f"{said}, and {most} is the most{why_most}; {mend}"


def list_faults(name: str, items: list[Any], single: bool,
                rules: list[Rule]) -> Iterator[str]:
    for rule in list(rules):
        if isinstance(rule.get("items"), list):
            count = len(rule.get("items"))
            rules = rules + [Rule({"minItems": count, "maxItems": count,
                                   **rule.schema}, rule.when)]
    said = f"{name} has {counted(len(items), 'value')}"
    least, why_least = tightest(rules, "minItems", 1)
    most, why_most = (1, "") if single else tightest(rules, "maxItems",
                                                     len(items))
    if len(items) < least:
        yield f"{said}, and needs {least}{why_least}; add the others"
    if len(items) > most:
        yield f"{said}, and can have {most}{why_most}; remove the others"

    for rule in rules:
        twice = [item for item in items if items.count(item) > 1]
        if rule.get("uniqueItems") and twice:
            yield f"{name} has {shown(twice[0])} twice; give each value once"
        if rule.get("contains") and all(
                any(item_faults(name, "", item, [Rule(rule.get("contains"))]))
                for item in items):
            yield f"{name} lacks a value that it needs{rule.when}; add it"


def faults(name: str, value: Value, kind: str,
           rules: list[Rule]) -> Iterator[str]:
    if wrong := type_fault(name, value, kind):
        yield wrong
    items = items_of(value, kind)
    if not items:
        return
    if name == "interrupts":
        # One interrupt has as many cells as its controller likes.
        return
    yield from list_faults(name, items, "-" not in kind, rules)
    if kind.startswith("phandle"):
        return
    for index, item in enumerate(items):
        yield from item_faults(name, "has" if items[1:] else "is", item,
                               rules_of_item(index, rules))

    for rule in rules:
        choices = [next(faults(name, value, kind, [Rule(choice, rule.when)]),
                        "") for choice in rule.get("anyOf",
                                                   rule.get("oneOf", []))]
        if choices and all(choices):
            yield choices[0]
        if rule.get("not") and not any(faults(name, value, kind,
                                              [Rule(rule.get("not"))])):
            yield (f"{name} is {listed(map(shown, items), 'and')}, which is "
                   f"not possible{rule.when}; use another value")


def fault(name: str, value: Value, rules: list[Rule]) -> str:
    """Returns the first thing that is wrong with the value, or nothing."""
    return next(faults(name, value, kind_of(rules), rules), "")
