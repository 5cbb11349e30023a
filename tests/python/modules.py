# SPDX-License-Identifier: GPL-2.0-only
"""MAX7219 modules: what a person sees on them, and luma to drive them."""

import random

from luma.core.interface.serial import noop, spi
from luma.led_matrix.device import max7219
from PIL import Image

# The digit and the bit of a block's pixel, from the front with DIN at the
# right. These are the modules' wiring, and owe nothing to luma or the driver.
WIRING = {
    "fc16": lambda x, y: (y, 7 - x),
    "icstation": lambda x, y: (7 - y, x),
    "generic": lambda x, y: (7 - x, 7 - y),
    # The same blocks, each upside down.
    "turned": lambda x, y: (x, y),
}


def luma_on(chip, **options):
    bus, select = map(int, chip.device.removeprefix("spi").split("."))
    device = max7219(spi(port=bus, device=select, gpio=noop()), **options)
    device.persist = True
    return device


def art(size, is_lit):
    return "\n".join("".join(".#"[bool(is_lit(x, y))] for x in range(size[0]))
                     for y in range(size[1]))


def art_of(image):
    return art(image.size, lambda x, y: image.getpixel((x, y)))


def seen(lit, size, kind="fc16"):
    """Draws a sign whose chips run leftwards, from the bottom row up."""
    across, down = size[0] // 8, size[1] // 8

    def is_lit(x, y):
        chip = across * down - 1 - (y // 8 * across + x // 8)
        digit, bit = WIRING[kind](x % 8, y % 8)
        return 64 * chip + 8 * digit + bit in lit

    return art(size, is_lit)


def noise(size, seed):
    data = random.Random(seed).randbytes(size[0] * size[1] // 8)
    return Image.frombytes("1", size, data)
