# SPDX-License-Identifier: GPL-2.0-only
"""luma.led_matrix, which works on real modules, as a second source.

It drives the MAX7219's model through spidev, which checks the model. Our
driver must then light the same LEDs on a second one.
"""

import time

from board import Chip, equal, report, run
from luma.core.virtual import sevensegment
from modules import art_of, luma_on, noise, seen
from PIL import Image

GLYPHS = {
    "": " ", "abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4",
    "acdfg": "5", "acdefg": "6", "abc": "7", "abcdefg": "8", "abcdfg": "9",
    "g": "-", "bcefg": "H", "adefg": "E", "def": "L", "abefg": "P",
}
STRIP, WALL = (32, 8), (16, 16)


def digits(chip):
    """Reads the board of chip 0, on which DIG7 is leftmost."""
    lit, text = chip.lit(), ""
    for first in range(56, -8, -8):
        segments = "".join(name for index, name in enumerate("abcdefg")
                           if first + 6 - index in lit)
        text += GLYPHS.get(segments, "?") + "." * (first + 7 in lit)
    return text


def powered(node):
    chip = Chip(node)
    chip.command("power 0; power 1; clear")
    return chip


def shows_digits(node):
    chip, ours = powered(node), Chip("digits")
    display = sevensegment(luma_on(chip))
    for text in "12345678", "-90.5 1.2.3", "HELP 0.01":
        display.text = text
        equal(digits(chip), text)
        ours.linedisp("message").write_text(text)
        equal(ours.lit(), chip.lit())


def starts_without_junk():
    chip = powered("luma4")
    luma_on(chip, cascaded=4)
    equal([lit for lit in chip.history() if lit], [])


def dims_and_hides():
    chip = powered("luma1")
    device = luma_on(chip)
    device.display(Image.new("1", device.size, 1))
    for code in range(16):
        device.contrast(16 * code)
        equal({32 * duty / chip.full_duty for duty in chip.duties()},
              {2 * code + 1})
    device.hide()
    equal(chip.lit(), set())
    device.show()
    equal(chip.lit(), set(range(64)))


def shows_pictures(node, kind, size, options):
    chip, ours = powered("luma4"), Chip(node)
    # luma has DIN at the left, unless it is told to turn the whole sign.
    device = luma_on(chip, width=size[0], height=size[1],
                     **{"rotate": 2, **options})
    for seed in range(3):
        image = noise(size, seed)
        device.display(image)
        equal(seen(chip.lit(), size, kind), art_of(image))
        (ours.sysfs / "picture").write_bytes(image.tobytes())
        equal(ours.lit(), chip.lit())


def bytes_to_count(chip, show):
    show("       0")
    # The rewrite that follows any write is left out here, and counted below.
    time.sleep(1.5)
    chip.command("clear")
    for number in range(1, 1001):
        show(f"{number:8}")
        time.sleep(0.001)
    time.sleep(1.5)
    equal(digits(chip), "    1000")
    return chip.stats().bytes


def counts_in_few_bytes():
    theirs, ours = powered("luma1"), Chip("digits")
    display = sevensegment(luma_on(theirs))
    luma = bytes_to_count(theirs, lambda text: setattr(display, "text", text))
    mine = bytes_to_count(ours, ours.linedisp("message").write_text)
    # A word for each digit that changes.
    floor = 2 * (1000 + 100 + 10 + 1)
    report(f"MAX7219, counting to 1000: luma {luma} bytes, ours {mine}; "
           f"the floor is {floor}, and the limit 2400")
    assert floor <= mine <= 2400


run(("digits on a MAX7219", shows_digits, "luma1"),
    ("digits on a MAX7221", shows_digits, "luma7221"),
    ("luma's start shows no junk", starts_without_junk),
    ("luma's contrast, hide and show", dims_and_hides),
    *((f"{kind} blocks, which luma turns by {angle}", shows_pictures,
       kind, kind, STRIP, {"block_orientation": angle})
      for kind, angle in (("generic", 0), ("fc16", -90), ("icstation", 90),
                          ("turned", 180))),
    ("blocks in reverse order", shows_pictures, "fc16", "fc16", STRIP,
     {"block_orientation": 90, "blocks_arranged_in_reverse_order": True,
      "rotate": 0}),
    ("two rows of blocks", shows_pictures, "wall", "fc16", WALL,
     {"block_orientation": -90}),
    ("counting to 1000", counts_in_few_bytes))
