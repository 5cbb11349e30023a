#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""terminal.py ROWS COLUMNS LINES COMMAND...

Runs COMMAND on a terminal of that size, types one of LINES at each prompt of
the board, and prints all that a user could then see by scrolling back. Fails
if the command does, or if the board draws beyond the right edge.
"""

import fcntl
import os
import pty
import re
import signal
import struct
import sys
import termios

PIECE = re.compile(r"\x1b\[([\d;?]*)([A-Za-z])|.", re.DOTALL)


def record(rows, columns, lines, command):
    pid, terminal = pty.fork()
    if not pid:
        fcntl.ioctl(0, termios.TIOCSWINSZ,
                    struct.pack("4H", rows, columns, 0, 0))
        os.environ.pop("NO_COLOR", None)
        # As after a login. A shell ignores the first two in a background
        # job, Python ignores the others, and no child shell can undo that.
        for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGPIPE,
                       signal.SIGXFSZ):
            signal.signal(number, signal.SIG_DFL)
        os.execvpe(command[0], command, {**os.environ, "TERM": "xterm"})

    output, answered = b"", 0
    try:
        while data := os.read(terminal, 65536):
            output += data
            if lines and re.search(rb"board:\S*# ", output[answered:]):
                answered = len(output)
                os.write(terminal, lines.pop(0).encode() + b"\r")
    except OSError:
        pass  # That is how a terminal reports its end.
    return output.decode(), os.waitpid(pid, 0)[1]


def play(output, rows):
    screen, row, column = [[]], 0, 0
    for match in PIECE.finditer(output):
        if match[2] == "A":
            # What has scrolled off the top is out of reach.
            row = max(row - int(match[1] or 1), len(screen) - rows, 0)
        elif match[2] in ("K", "J"):
            del screen[row][column:]
            if match[2] == "J":
                screen[row + 1:] = [[] for _ in screen[row + 1:]]
        elif match[0] == "\r":
            column = 0
        elif match[0] == "\n":
            row += 1
            screen += [[] for _ in range(row + 1 - len(screen))]
        elif not match[2]:
            screen[row] += " " * (column - len(screen[row]))
            screen[row][column:column + 1] = match[0]
            column += 1
    return ["".join(line) for line in screen]


def main(rows, columns, lines, *command):
    signal.alarm(900)
    output, status = record(int(rows), int(columns), lines.splitlines(),
                            command)
    screen = play(output, int(rows))
    print("\n".join(line.rstrip() for line in screen))
    first = next((index for index, line in enumerate(screen)
                  if line.startswith(("== ", "board:"))), 0)
    for line in screen[first:]:
        if len(line) > int(columns):
            sys.exit(f"error: too wide: {line}")
    if status:
        sys.exit("error: the command failed")


main(*sys.argv[1:])
