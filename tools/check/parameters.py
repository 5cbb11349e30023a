# SPDX-License-Identifier: GPL-2.0-only
"""Adds to a finding which parameter of our overlays caused it.

A finding names a property, which a user who typed "max7219,reverse" has never
seen.
"""

from __future__ import annotations

import re

from findings import Finding
from tree import Tree

# How a finding begins, the parameter that causes it, and what that one needs.
NEEDS = (
    ("maxim,text-digits is empty", "reverse",
     "digitsN, as in digits8,reverse"),
    ("maxim,text-digits or matrix is needed", "message",
     "digitsN, or a matrix such as fc16"),
    ("enable-gpios or pwms is needed together with dimmer", "max_brightness",
     "oe_pin=N"),
)


def explain(finding: Finding, tree: Tree) -> Finding:
    # An overlay cannot refuse two parameters, so it sets an impossible value.
    if clash := re.match(r'\S+ is "(\w+ excludes \w+)", which is not possible',
                         finding.sentence):
        return finding._replace(
            sentence=f"the parameter {clash[1]}; remove one of them")
    for start, parameter, needs in NEEDS:
        if (finding.sentence.startswith(start) and
                parameter in tree.parameters_of.get(finding.file, [])):
            return finding._replace(
                sentence=f"{finding.sentence}. The overlay's parameter "
                         f"{parameter} needs {needs}")
    return finding
