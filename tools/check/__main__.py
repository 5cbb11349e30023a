# SPDX-License-Identifier: GPL-2.0-only
"""check INCLUDE [NAME BLOB]...

The main program of "make check". It joins the overlays that check.sh has
compiled into one tree, checks that tree, and prints the findings.

INCLUDE is the kernel's include directory. NAME is an overlay as the user typed
it, and BLOB is its compiled form. The first may be a board's whole tree. If an
overlay did not compile, the file BLOB does not exist: BLOB.log then has the
compiler's messages, and BLOB.dts has the preprocessed source.
"""

from __future__ import annotations

import sys
from pathlib import Path

import source
from bindings import Bindings, Unreadable
from findings import Finding, counted, listed, visible
from nodes import Node, unflatten
from survey import chips, survey
from tree import Tree


def read_text(path: Path) -> str:
    return path.read_text(errors="surrogateescape") if path.exists() else ""


def is_board(root: Node, preprocessed: str) -> bool:
    if preprocessed:
        return "/plugin/" not in preprocessed
    return ("model" in root or "#address-cells" in root) and not any(
        "__overlay__" in node for node in root.children.values())


def load(tree: Tree, name: str, blob: Path, include: Path) -> list[Finding]:
    """Returns why the overlay cannot be had, or nothing."""
    if not blob.exists():
        log = read_text(Path(f"{blob}.log"))
        reason = log.partition("\n")[0].removeprefix("error: ")
        return (source.explain(read_text(Path(f"{blob}.dts")), log, include)
                or [Finding("" if name in reason else name, True, "",
                            reason or "it cannot be compiled")])
    missing = tree.unseen()
    try:
        root = unflatten(blob.read_bytes(), name)
        if not is_board(root, read_text(Path(f"{blob}.dts"))):
            tree.apply(root, name)
        elif tree.roots:
            return [Finding(name, True, "", "this is a board's whole tree; "
                            "name only one, and before any overlay")]
        else:
            tree.set_board(root, name)
    except ValueError:
        return [Finding(name, True, "", "this compiled tree is damaged or cut "
                        "short; compile it again")]
    if tree.board:
        return [Finding(name, True, node.path, f"{tree.board} has no such "
                        "node; correct the name, or compile the board's tree "
                        'with "dtc -@", which keeps its labels')
                for node in tree.unseen() if node not in missing]
    return []


def main(include: str, *pairs: str) -> int:
    names = [visible(name) for name in pairs[::2]]
    tree, bindings = Tree(), Bindings()
    findings = [finding for name, blob in zip(names, pairs[1::2])
                for finding in load(tree, name, Path(blob), Path(include))]
    # With one overlay missing, the others would be blamed for what it brings.
    findings = findings or survey(tree, bindings)

    subject = listed(names, "and")
    if not findings and not chips(tree, bindings):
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
