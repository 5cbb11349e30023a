# SPDX-License-Identifier: GPL-2.0-only
"""check INCLUDE [NAME BLOB]...

Judges overlays that check.sh has compiled. For one that did not compile there
is no BLOB; BLOB.log says why, and BLOB.dts is what the preprocessor made.
"""

from __future__ import annotations

import struct
import sys
from collections.abc import Iterator
from pathlib import Path

import compatibles
import outputs
import source
import triggers
import wiring
from bindings import Bindings, Unreadable
from findings import Finding, counted, listed, visible
from schema import Judge
from tree import Tree


def read_text(path: Path) -> str:
    return path.read_text(errors="surrogateescape") if path.exists() else ""


def load(tree: Tree, name: str, blob: Path, include: Path) -> list[Finding]:
    """Returns why the overlay cannot be had, or nothing."""
    if not blob.exists():
        log = read_text(Path(f"{blob}.log"))
        reason = log.partition("\n")[0].removeprefix("error: ")
        return (source.explain(read_text(Path(f"{blob}.dts")), log, include)
                or [Finding("" if name in reason else name, True, "",
                            reason or "it cannot be compiled")])
    try:
        tree.apply(blob.read_bytes(), name)
    except (ValueError, struct.error):
        return [Finding(name, True, "", "this compiled overlay is damaged or "
                        "cut short; compile it again")]
    return []


def judge(tree: Tree, bindings: Bindings) -> Iterator[Finding]:
    yield from tree.findings
    for node in tree.walk():
        part = compatibles.part_of(node, bindings.parts)
        if not part:
            yield from compatibles.check(node, bindings.parts)
        elif node.string("status") != "disabled":
            yield from compatibles.check_list(node, part)
            yield from Judge(bindings, part).chip(node)
            yield from wiring.check(node, part)
            yield from outputs.check(node, part, tree)
            yield from triggers.check(node, tree)


def main(include: str, *pairs: str) -> int:
    names = [visible(name) for name in pairs[::2]]
    tree, bindings = Tree(), Bindings()
    findings = [finding for name, blob in zip(names, pairs[1::2])
                for finding in load(tree, name, Path(blob), Path(include))]
    # With one overlay missing, the others would be blamed for what it brings.
    findings = findings or list(dict.fromkeys(judge(tree, bindings)))

    subject = listed(names, "and")
    if not findings and not any(
            compatibles.part_of(node, bindings.parts) and node.enabled
            for node in tree.walk()):
        findings.append(Finding(
            subject, False, "", "no enabled node has the compatible of one of "
            "our chips, so nothing was judged; if another overlay has the "
            "chip, name both in OVERLAY"))

    for finding in findings:
        print(visible(str(finding)))
    errors = sum(finding.is_error for finding in findings)
    print(f"The check of {subject} found {counted(errors, 'error')} and "
          f"{counted(len(findings) - errors, 'doubt')}.")
    return int(errors > 0)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except Unreadable as problem:
        sys.exit(f"error: {problem}")
