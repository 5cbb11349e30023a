# SPDX-License-Identifier: GPL-2.0-only
"""Defines a finding, which is an error or a doubt, and helps to word one.

The helpers list and quote things, and guess which name a misspelling meant.
"""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple


class Finding(NamedTuple):
    file: str
    is_error: bool
    node: str
    sentence: str

    def __str__(self) -> str:
        kind = "error" if self.is_error else "doubt"
        parts = (self.file, kind, self.node, self.sentence)
        return ": ".join(filter(None, parts)) + "."


def listed(items: Iterable[object], last: str = "or") -> str:
    *most, final = map(str, items)
    return f"{', '.join(most)} {last} {final}" if most else final


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def character_name(character: str) -> str:
    code = ord(character)
    if 0xdc80 <= code <= 0xdcff:
        # How Python keeps a byte that is no UTF-8.
        return f"byte {code & 0xff:#x}"
    name = unicodedata.name(character, "control character").lower()
    return f"{name} U+{code:04X}"


def visible(text: str) -> str:
    """Spells out what a terminal would hide, or act on."""
    return "".join(character if character.isprintable() else
                   f"<{character_name(character)}>" for character in text)


def quoted(text: str) -> str:
    return f'"{visible(text)}"'


def slips(typed: str, meant: str) -> int:
    """Counts the characters that are wrong, missing, added or swapped."""
    rows = [list(range(len(meant) + 1))]
    for i, one in enumerate(typed, 1):
        row = [i]
        for j, other in enumerate(meant, 1):
            best = min(rows[-1][j] + 1, row[-1] + 1,
                       rows[-1][j - 1] + (one != other))
            if i > 1 and j > 1 and (typed[i - 2], one) == (other,
                                                           meant[j - 2]):
                best = min(best, rows[-2][j - 2] + 1)
            row.append(best)
        rows.append(row)
    return rows[-1][-1]


def essence(name: str) -> str:
    """Drops the vendor, the case and the punctuation."""
    name = unicodedata.normalize("NFKC", name).rpartition(",")[2]
    return "".join(filter(str.isalnum, name.lower()))


def nearest(typed: str, names: Iterable[str]) -> str:
    """Returns the name that was probably meant, or nothing."""
    short = essence(typed)
    count, _, name = min(((slips(short, essence(name)), slips(typed, name),
                           name) for name in names), default=(0, 0, ""))
    return name if count <= min(1 + len(short) // 7, 3) else ""
