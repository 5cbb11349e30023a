#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""expected.py FIXTURE STATUS <OUTPUT

Each "// error: ..." or "// doubt: ..." comment of the fixture must match one
finding of that kind, and no finding may be left over. "..." stands for any
text. The status must say whether there was an error.
"""

import re
import sys

fixture, status = sys.argv[1:]
with open(fixture, encoding="utf-8") as file:
    expected = re.findall(r"// (error|doubt): (.*)", file.read())
*findings, summary = sys.stdin.read().splitlines()
faults = []

for kind, text in expected:
    pattern = f": {kind}: .*" + ".*".join(
        re.escape(piece.strip()) for piece in text.split("..."))
    found = [line for line in findings if re.search(pattern, line)]
    if found:
        findings.remove(found[0])
    else:
        faults.append(f"not found: {kind}: {text}")
faults += [f"not expected: {line}" for line in findings]

kinds = [kind for kind, _ in expected]
if not re.search(f"found {kinds.count('error') or 'no'} errors? and "
                 f"{kinds.count('doubt') or 'no'} doubts?[.]$", summary):
    faults.append(f"wrong totals: {summary}")
if int(status) != ("error" in kinds):
    faults.append(f"wrong status: {status}")
sys.exit("\n".join(faults) or 0)
