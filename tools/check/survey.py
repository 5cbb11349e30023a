# SPDX-License-Identifier: GPL-2.0-only
"""Runs every check on a tree. A new check is added here."""

from __future__ import annotations

from collections.abc import Iterator

import compatibles
import controllers
import currents
import display
import ignored
import lines
import names
import outputs
import parameters
import pins
import rates
import triggers
import wiring
import zones
from bindings import Bindings, Part
from findings import Finding
from nodes import Node
from schema import Judge
from tree import Tree


def chips(tree: Tree, bindings: Bindings) -> dict[Node, Part]:
    """A chip whose status is misspelt counts, so that this is found."""
    return {node: part for node in tree.walk()
            if (part := compatibles.part_of(node, bindings.parts)) and
            node.string("status") != "disabled"}


def check_chip(chip: Node, part: Part, tree: Tree,
               ours: dict[Node, Part]) -> Iterator[Finding]:
    shown = display.owners(chip, part)

    yield from compatibles.check_list(chip, part)
    yield from ignored.check(chip, part)
    yield from wiring.check(chip, part)
    yield from controllers.check(chip, part, tree)
    yield from rates.check(chip, part)
    yield from display.check(chip, part)
    yield from zones.check(chip, part)
    yield from outputs.check(chip, part, shown)
    if part.family == "max6946":
        yield from currents.check(chip)
    yield from lines.check(chip, part, shown, tree, ours)
    yield from triggers.check(chip, tree)


def survey(tree: Tree, bindings: Bindings) -> list[Finding]:
    found, ours = list(tree.findings), chips(tree, bindings)
    for node in tree.walk():
        if node in ours:
            found += Judge(bindings, ours[node]).chip(node)
            found += check_chip(node, ours[node], tree, ours)
        elif not compatibles.part_of(node, bindings.parts):
            found += compatibles.check(node, bindings.parts)
    found += pins.check(tree, ours)
    found += names.check(tree, ours)
    return [parameters.explain(each, tree) for each in dict.fromkeys(found)]
