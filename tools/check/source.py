# SPDX-License-Identifier: GPL-2.0-only
"""Explains why a source does not compile.

dtc often says only "syntax error". This file reads the preprocessed source,
and looks for the usual causes.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from findings import Finding, character_name, listed, nearest, quoted, visible

TOKEN = re.compile(r"""
    ^\#\ (?P<line>\d+)\ "(?P<file>(?:\\.|[^"\\])*)".* |
    "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])' | &\{[^}\n]*\} | /[a-z0-9-]+/ |
    \\U[0-9a-f]{8} | &?[\w\#?@.+-][\w\#?@.,+-]*:? | \n | [^ \t\r]
    """, re.ASCII | re.MULTILINE | re.VERBOSE)
NAME = re.compile(r"(?<![\w&])[A-Za-z_]\w*", re.ASCII)
PLAIN = {**dict.fromkeys("“”„‟″", '"'), **dict.fromkeys("‘’", "'"),
         **dict.fromkeys("‐‑‒–—−", "-")}


class Token(NamedTuple):
    text: str
    file: str
    line: int
    node: str
    # The property, if this is in its value.
    property: str
    # Whether it is between < and >, or [ and ].
    bracket: str

    def error(self, sentence: str) -> Finding:
        return Finding(f"{visible(self.file)}:{self.line}", True,
                       visible(self.node), sentence)


def tokens(preprocessed: str) -> Iterator[Token]:
    file, line, previous, name, bracket = "", 1, "", "", ""
    nodes: list[str] = []
    for match in TOKEN.finditer(preprocessed):
        text = match[0]
        if match["line"]:
            file = re.sub(r"\\(.)", r"\1", match["file"].removeprefix("./"))
            line = int(match["line"]) - 1
            continue
        if text == "\n":
            line += 1
            continue
        if text.startswith("\\U"):
            # So cpp writes the characters that C allows in a name.
            text = chr(min(int(text[2:], 16), 0x10ffff))
        node = re.sub("^/+", "/", "/".join(nodes))
        yield Token(text, file, line, node, name, bracket)

        if text == "{":
            nodes.append(previous[2:-1] if previous[:2] == "&{" else previous)
        elif text == "}":
            nodes = nodes[:-1]
        elif text == "=":
            name = previous
        elif name and text in "<[":
            bracket = text
        elif text in ">]":
            bracket = ""
        if text in "{};":
            name = bracket = ""
        if text.isascii():
            previous = text


def odd_characters(source: list[Token]) -> Iterator[Finding]:
    places: dict[tuple[str, str], list[Token]] = {}
    for token in source:
        if len(token.text) == 1 and not " " <= token.text <= "~":
            places.setdefault((token.file, token.text), []).append(token)
    for (_, odd), found in places.items():
        plain = PLAIN.get(odd) or unicodedata.normalize("NFKC", odd)
        mend = "delete it"
        if odd.isspace() or odd == "\udca0":
            mend = "replace it with a plain space"
        elif plain.isascii() and plain.isprintable():
            mend = f"replace it with a plain {plain}"
        name = "no-break space" if odd == "\udca0" else character_name(odd)
        _, *more = dict.fromkeys(token.line for token in found)
        if more:
            mend += f", also on line{'s' * (len(more) > 1)} " + listed(
                more[:5] + ["others"] * (len(more) > 5), "and")
        yield found[0].error(
            f"dtc cannot read the {name} on this line, which may have come "
            f"with pasted text; {mend}")


def macros(include: Path) -> dict[str, str]:
    """Returns the header for each name, a general one if several have it."""
    general = ("gpio/gpio.h", "leds/common.h", "pwm/pwm.h", "input/input.h",
               "interrupt-controller/irq.h", "pinctrl/bcm2835.h")
    found = {}
    for header in general:
        path = include / "dt-bindings" / header
        paths = [path, path.with_name("linux-event-codes.h")]
        for text in (path.read_text() for path in paths if path.exists()):
            for name in re.findall(r"^#define\s+(\w+)", text, re.MULTILINE):
                found[name] = f"dt-bindings/{header}"
    return found


def unknown_names(source: list[Token], include: Path) -> Iterator[Finding]:
    headers, told = macros(include), set()
    for token, before in zip(source[1:], source):
        if (not token.property or token.bracket == "[" or
                token.text[0] in "\"'/&" or token.text.endswith(":")):
            continue
        # Without a semicolon, the next property's name looks like a value.
        if not token.bracket and before.text not in "=,":
            continue
        for name in NAME.findall(token.text)[:1]:
            if (headers.get(name) or name) not in told:
                told.add(headers.get(name) or name)
                yield token.error(unknown_name(name, token, headers))


def unknown_name(name: str, token: Token, headers: dict[str, str]) -> str:
    said = f"{name} in {token.property} is not defined"
    if name in headers:
        return f'{said}; add "#include <{headers[name]}>" at the top'
    if name.isupper() or "_" in name:
        if meant := nearest(name, headers):
            return f"{said}; write {meant}, which is in <{headers[meant]}>"
    if name.isupper():
        return f"{said}; add the #include or the #define that has it"
    if token.bracket:
        return (f"{said}; write &{name} if it is a label, or begin it with 0x "
                "if it is a hexadecimal number")
    return f"{said}; if it is text, put it in quotes: {quoted(token.text)}"


def syntax_error(source: list[Token], file: str, line: int) -> Finding | None:
    """Looks for the usual causes, at the line where dtc gave up."""
    here = [index for index, token in enumerate(source)
            if token.line == line and token.file == file]
    for index in here:
        before, token = source[max(index - 1, 0)], source[index]
        after = source[min(index + 1, len(source) - 1)]
        if token.text == "#" and not token.property:
            return token.error('"#" begins no comment here; write "//", or '
                               "take out the space if it begins a name")
        if token.text.endswith(":") and after.text in '<[':
            return token.error(f'a colon follows {token.text[:-1]}; write "="')
        if token.text == '"':
            return token.error("a text has no closing quote; add it")
        if token.text != ";" and before.text in ("}", "/dts-v1/", "/plugin/"):
            return before.error(f'a semicolon is missing after "{before.text}"'
                                "; add it")
        if token.bracket == "<" and token.text == ";":
            return token.error(f'the value of {token.property} has no closing '
                               '">"; add it')
        if token.bracket == "<" and "," in token.text:
            return token.error(f"the numbers in {token.property} have a comma "
                               "between them; use spaces alone")
        if before.text == "=" and (token.text[0].isdigit() or
                                   token.text[0] == "&" and after.text != ";"):
            return token.error(
                f"the value of {token.property} has no angle brackets; write "
                f"{token.property} = <...>")
        if token.property and not token.bracket and (
                before.text[-1] in '>]"' and token.text[0] not in ",;"):
            return before.error("a semicolon is missing after the value of "
                                f"{token.property}; add it")
        if (not token.property and before.text[-1].isalnum() and
                token.text[0] not in "=;{" and
                after is not token and before is not token):
            return before.error(f'a semicolon, "=" or "{{" is missing after '
                                f"{before.text}; add it")

    texts = [token.text for token in source]
    if texts.count("{") > texts.count("}"):
        return source[-1].error('a node is never closed; add the "};" that '
                                "is missing, here or above")
    if texts.count("{") < texts.count("}"):
        return source[here[0] if here else -1].error(
            'there is a "};" too many, here or above; remove it')
    return None


DTC_FAULTS = {
    "Properties must precede subnodes":
        "a property follows a child node; move it above the children",
    "Duplicate node name":
        "two nodes have this name; give each its own number after the @",
    "Duplicate property name":
        "the property on this line is given twice; remove one",
    "Duplicate label":
        "two nodes have the same label before their names; rename one",
    "Label or path":
        "the node that this extends is unknown here; correct its label, or "
        'begin the file with "/dts-v1/; /plugin/;" if it is an overlay',
    "non-existent node":
        "this refers to a label that no node has; correct it, or include the "
        "file that has it",
    "Bad integer literal":
        "a number begins with 0, which makes it octal; leave the 0 out, or "
        "write 0x for a hexadecimal one",
    "Character literal":
        "a text is in single quotes; use double ones",
    "Value out of range":
        "a number does not fit in its cell; use a smaller one",
    "syntax error":
        "dtc cannot read this line; look for a missing semicolon, quote or "
        "bracket, here or on the line before",
}


def compiler_errors(source: list[Token], log: str) -> Iterator[Finding]:
    for file, line, text in re.findall(
            r"^(?:(?:Lexical e|E)rror: )?(?:\./)?(.+?):(\d+)\.[\d.-]+:? "
            r"(?!Warning|also defined)(.*)", log, re.MULTILINE):
        if "syntax" in text and (found := syntax_error(source, file,
                                                       int(line))):
            yield found
            return
        place = next((token for token in reversed(source)
                      if (token.file, token.line) == (file, int(line))),
                     Token("", file, int(line), "", "", ""))
        if path := re.match(r"ERROR \(\w+\): ([^:]+):(\S*) (.*)", text):
            text = path[3]
            place = place._replace(node=re.sub(
                r"^/fragment@\d+/__overlay__", lambda _: place.node.partition(
                    "/")[0], path[1]))
        yield place.error(next(
            (sentence for key, sentence in DTC_FAULTS.items() if key in text),
            f"dtc refuses this line, and says {quoted(text)}"))
        # What it says after that follows from the same slip.
        if not path:
            return


def preprocessor_errors(log: str, include: Path) -> Iterator[Finding]:
    for file, line, text in re.findall(
            r"^(?:\./)?(.+?):(\d+):(?:\d+:)? error: (.+)", log, re.MULTILINE):
        yield Finding(
            f"{visible(file)}:{line}", True, "",
            'a comment begins here and never ends; add the "*/"'
            if text == "unterminated comment" else
            f"the preprocessor refuses this line, and says {quoted(text)}")
    for file, line, header in re.findall(
            r"^(?:\./)?(.+?):(\d+):\d+: fatal error: (.+): No such file", log,
            re.MULTILINE):
        known = [str(path.relative_to(include))
                 for path in include.glob("dt-bindings/*/*.h")
                 if abs(len(path.name) - len(Path(header).name)) < 3 and
                 path.name[0] == Path(header).name[0]]
        meant = nearest(header, known)
        yield Finding(
            f"{visible(file)}:{line}", True, "",
            f"there is no file {quoted(header)} to include; " +
            (f"write <{meant}>" if meant else "correct its name, or add its "
             "folder to INCLUDE"))


def explain(preprocessed: str, log: str, include: Path) -> list[Finding]:
    """`log` has what cpp and dtc said. The list is empty if it is no help."""
    source = list(tokens(preprocessed))
    odd = list(odd_characters(source))
    # Between typographic quotes, text would pass for names.
    if not any(token.text in PLAIN for token in source):
        odd += unknown_names([token for token in source
                              if token.text.isascii()], include)
    return (list(preprocessor_errors(log, include)) or odd or
            list(compiler_errors(source, log)))
