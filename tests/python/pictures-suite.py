# SPDX-License-Identifier: GPL-2.0-only
"""The recipes of Documentation/displays.rst, which are in /job as printed."""

import runpy
import subprocess
import sys

from board import Chip, equal, run
from luma.core.legacy.font import DEFAULT_FONT
from modules import art, seen

FILM_FRAMES = 10


class Sign(Chip):
    def __init__(self, node, size):
        super().__init__(node)
        self.node, self.size = node, size

    def art(self, lit):
        if self.node == "strip":
            return seen(lit, self.size)
        return art(self.size, lambda x, y: y * self.size[0] + x in lit)

    def darken(self):
        frame = self.sysfs / "frame"
        frame.write_bytes(bytes(len(frame.read_bytes())))
        equal(self.lit(), set())
        self.command("clear")

    def run_recipe(self, name):
        self.darken()
        sys.argv = [name, str(self.sysfs)]
        runpy.run_path(f"/job/{name}", run_name="__main__")

    def shows_in_turn(self, pictures):
        """A MAX7219 takes its rows one by one, so it shows mixtures too."""
        shown = [self.art(lit) for lit in self.history()]
        rest = iter(shown)
        for picture in pictures:
            assert picture in rest, f"this did not show in its turn\n{picture}"
        equal(self.art(self.lit()), pictures[-1])
        if self.node == "chain":
            equal([picture for picture in shown if picture not in pictures],
                  [])


def the_drawing_shows(sign):
    width, height = sign.size
    sign.run_recipe("gauge.py")
    equal(sign.art(sign.lit()),
          art(sign.size, lambda x, y: x in (0, width - 1) or
              y in (0, height - 1) or
              (2 <= x <= width * 3 // 4 and 2 <= y <= height - 3)))


def the_film_plays(sign):
    sign.darken()
    with open(sign.sysfs / "picture", "wb") as picture:
        subprocess.run(["/opt/usr/bin/cat", f"/job/{sign.node}/picture"],
                       stdout=picture, check=True)
    sign.shows_in_turn([
        art(sign.size, lambda x, y: x == bar or (x < 3 and y == 1))
        for bar in range(sign.size[0])[-FILM_FRAMES:]])


def luma_scrolls(sign):
    width = sign.size[0]
    text = [column for letter in b"Hello" for column in DEFAULT_FONT[letter]]
    columns = [0] * width + text + [0] * width
    pictures = [art(sign.size, lambda x, y: columns[step + x] >> y & 1)
                for step in range(1, width + len(text) + 1)]
    sign.run_recipe("hello.py")
    # The text's blank end leaves the sign as dark as it was.
    sign.shows_in_turn(list(dict.fromkeys(pictures)))


run(*((f"{name}, on a {sign.node}", test, sign)
      for sign in (Sign("strip", (32, 8)), Sign("chain", (20, 10)))
      for name, test in (("a Pillow drawing", the_drawing_shows),
                         ("a film from ffmpeg", the_film_plays),
                         ("a luma program", luma_scrolls))))
