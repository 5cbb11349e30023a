#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""coverage.py OBJECTS COUNTS...

Prints the line coverage of drivers/. OBJECTS is the build directory, and each
of COUNTS has the .gcda files of one guest. With V=1, lists the missed lines.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

TARGET_PERCENT = 95

Lines = dict[int, bool]


def gcov(path: Path) -> list[Any]:
    """Returns gcov's report for each source of an object that has code."""
    report = subprocess.run(["gcov", "--json-format", "--stdout", str(path)],
                            check=True, capture_output=True).stdout
    return list(json.loads(report)["files"])


def add_counts(objects: Path, data: Path, files: dict[str, Lines]) -> None:
    source = str(data).split("/objects/")[-1]
    notes = data.with_suffix(".gcno")
    notes.unlink(missing_ok=True)
    notes.symlink_to((objects / source).with_suffix(".gcno"))

    for file in gcov(data):
        path = os.path.normpath(objects / file["file"])
        name = os.path.relpath(path, objects)
        if name.startswith("drivers/") and name.endswith(".c"):
            for line in file["lines"]:
                number = line["line_number"]
                hit = files[name].get(number, False)
                files[name][number] = hit or line["count"] > 0


def main() -> int:
    objects = Path(sys.argv[1])
    files: dict[str, Lines] = defaultdict(dict)
    for counts in sys.argv[2:]:
        for data in Path(counts).rglob("*.gcda"):
            add_counts(objects, data, files)

    # A file of tables alone has no lines to count.
    built = {str(notes.relative_to(objects).with_suffix(".c"))
             for notes in (objects / "drivers").rglob("*.gcno")
             if "probes" not in notes.parts and gcov(notes)}
    if not built or built - set(files):
        sys.exit(f"error: no counts for {sorted(built - set(files))}")

    for name, lines in sorted(files.items()):
        missed = [str(number) for number in sorted(lines) if not lines[number]]
        print(f"{name:46} {len(lines) - len(missed):4} of {len(lines):4}",
              *(missed if os.environ.get("VERBOSE") else []))

    covered = sum(sum(lines.values()) for lines in files.values())
    total = sum(len(lines) for lines in files.values())
    print(f"{100 * covered / total:.1f}% of {total} lines; "
          f"the target is {TARGET_PERCENT}%")
    return 100 * covered < TARGET_PERCENT * total


if __name__ == "__main__":
    sys.exit(main())
