#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""demo-picture.py > Documentation/demo.svg

Runs "make demo" on a terminal, and draws one scene of each chip from it.
"""

import os
import pty
import re
import subprocess
import sys
from html import escape
from pathlib import Path

# The commands after which a scene is taken, and the lines that it has.
SCENES = [("$ printf", 11), ("$ echo 20:48", 10), ("$ echo 12:34", 7),
          ("$ for n in", 7), ("$ echo 0 160 255", 6)]
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8, 16, 12
TEXT_COLOR = "#d0d0d0"
ESCAPE = re.compile(r"\x1b\[([\d;?]*)([A-Za-z])")
# Shapes are drawn and not typeset, so that they do not depend on a font.
SHAPES = {
    "█": '<rect x="{x}" y="{y}" width="8.4" height="14" fill="{color}"/>',
    "━": '<rect x="{x}" y="{middle}" width="8.4" height="4" fill="{color}"/>',
    "┃": '<rect x="{inset}" y="{top}" width="4" height="24" fill="{color}"/>',
    "●": '<circle cx="{center}" cy="{half}" r="5" fill="{color}"/>',
}


def record() -> str:
    ours, theirs = pty.openpty()
    demo = subprocess.Popen(["make", "-s", "demo"], stdout=theirs,
                            stdin=subprocess.DEVNULL,
                            cwd=Path(__file__).resolve().parents[2],
                            env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    output = b""
    try:
        while data := os.read(ours, 65536):
            output += data
    except OSError:
        pass  # That is how a terminal reports its end.
    if demo.wait():
        sys.exit("error: the demo failed")
    return output.decode()


def draw(line: str, y: int) -> str:
    parts, color, x = [], TEXT_COLOR, MARGIN
    for match in re.finditer(ESCAPE.pattern + r"|[█━┃●]|[!-~À-ÿ]+|.", line):
        piece = match[0]
        if match[2]:
            if match[2] == "m":
                color = (f"rgb({match[1][5:].replace(';', ',')})"
                         if match[1].startswith("38;2;") else TEXT_COLOR)
            continue
        if piece in SHAPES:
            parts.append(SHAPES[piece].format(
                x=x, y=y, color=color, middle=y + 6, inset=x + 2, top=y - 4,
                center=x + 4, half=y + 8))
        elif piece != " ":
            parts.append(f'<text x="{x}" y="{y + 12}" fill="{color}" '
                         f'textLength="{len(piece) * CELL_WIDTH}">'
                         f"{escape(piece)}</text>")
        x += len(piece) * CELL_WIDTH
    return "".join(parts)


def main() -> None:
    lines = record().replace("\r", "").split("\n")
    picked: list[str] = []
    for command, count in SCENES:
        first = next(index for index, line in enumerate(lines)
                     if ESCAPE.sub("", line).startswith(command))
        picked += lines[first:first + count] + [""]

    columns = max(len(ESCAPE.sub("", line)) for line in picked)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" font-family="monospace" '
          f'font-size="13" width="{columns * CELL_WIDTH + 2 * MARGIN}" '
          f'height="{len(picked) * CELL_HEIGHT + MARGIN}">')
    print('<rect width="100%" height="100%" fill="#101010"/>')
    for row, line in enumerate(picked):
        print(draw(line, MARGIN + row * CELL_HEIGHT))
    print("</svg>")


if __name__ == "__main__":
    main()
