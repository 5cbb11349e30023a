# SPDX-License-Identifier: GPL-2.0-only
"""max69xx-show, judged by what the chips show."""

import contextlib
import os
import re
import signal
import struct
import subprocess
import sys
import time
import unicodedata
import zlib
from pathlib import Path

from board import equal, run
from modules import art_of, noise, seen
from PIL import Image, ImageDraw, ImageFont, features
from show import CODE, FONTS, PACKAGES, TOOL, Show, Sign, install_only

WALL, LINE, LOW = Sign("wall", 32), Sign("line", 64), Sign("low", 16)
STRIP, DIGITS = Sign("strip", 32), Sign("digits", 8)
LONG, JAPANESE = "The door is open", "こんにちは世界、さようなら"


def block(left, top, right, bottom):
    return {(x, y) for x in range(left, right) for y in range(top, bottom)}


def pixels_of(image):
    return {at for at in block(0, 0, *image.size) if image.getpixel(at) > 127}


def moved(pixels, right, down=0):
    return {(x + right, y + down) for x, y in pixels}


def shape(pixels):
    return moved(pixels, *(-min(axis) for axis in zip(*pixels)))


def typeset(text, file, size, mode="L"):
    """Draws from the left, with no joining and no change of order."""
    font = ImageFont.truetype(str(FONTS / file), size,
                              layout_engine=ImageFont.Layout.BASIC)
    image = Image.new("L", (size * (len(text) + 1), 2 * size))
    pen = ImageDraw.Draw(image)
    pen.fontmode = mode
    pen.text((2, 2), text, 255, font)
    return shape(pixels_of(image))


def saved(image, name="image.png", **options):
    image.save(name, **options)
    return name


def without_pillow():
    sys.modules.update({name: None for name in sys.modules if "PIL" in name})


def plain_text_goes_to_the_driver():
    text = "Příliš žluťoučký"
    wanted = LINE.echo(text[:9])
    for form in (text[:9], unicodedata.normalize("NFD", text[:9]),
                 f"\ufeff\x1b[1;31m{text[:3]}\u200b{text[3:9]}\x1b(B\x1b[m"):
        equal(LINE.shows(form, first=without_pillow), wanted)
    LINE.darken()
    subprocess.run([TOOL, "--to", LINE.device, text, text], check=True)
    LINE.command("clear")
    LINE.moves()
    equal(DIGITS.shows("−5.0°C"), DIGITS.echo("-5.0°C"))


def text_after_two_dashes_is_text():
    for words in ["--list"], ["-5", "--once"], ["--"], ["*", "%s", "$(x)"]:
        equal(LINE.shows("--", *words), LINE.echo(" ".join(words)))
    LINE.start("-x").ends(2, '"--"')


def displays_are_listed_and_chosen():
    listed = [line.split(None, 1)
              for line in Show("--list").ends().printed.splitlines()]
    equal(dict(listed), {
        WALL.device: "32 x 16 pixels", LINE.device: "64 x 8 pixels",
        f"{WALL.device}/zone-top": "32 x 8 pixels",
        f"{WALL.device}/zone-bottom": "32 x 8 pixels",
        LOW.device: "16 x 6 pixels", STRIP.device: "32 x 8 pixels",
        DIGITS.device: "8 digits"})
    Show("Hi").ends(1, "several", "--to", LINE.device)
    Show("--to", "spi*", "Hi").ends(1, 'no display "spi*"', LINE.device)
    with contextlib.ExitStack() as stack:
        for other in LINE, LOW, STRIP, DIGITS:
            stack.enter_context(other.unbound())
        Show("Hi").ends()
        equal(WALL.pixels(), WALL.echo("Hi"))
        with WALL.unbound():
            Show("Hi").ends(1, "no display", "max69xx-check")


def zones_keep_to_themselves():
    WALL.darken()
    WALL.set("zone-top/message", "Hi")
    top, image = WALL.pixels(), noise((32, 8), 1)
    for name in (f"{WALL.device}/zone-bottom", "zone-bottom",
                 WALL.sysfs / "zone-bottom"):
        WALL.set("zone-bottom/message", "")
        Show("--to", name, "--image", saved(image)).ends()
        equal(WALL.pixels(), top | moved(pixels_of(image), 0, 8))


def once_waits_for_the_pass():
    WALL.set("scroll_passes", 1)
    WALL.darken()
    WALL.set("message", LONG)
    time.sleep(10)
    wanted = WALL.film()
    WALL.set("scroll_passes", 3)
    WALL.start("--once", LONG).ends()
    equal(WALL.film(), wanted)
    equal(WALL.get("scroll_passes"), "3")

    first = WALL.start("--once", LONG)
    WALL.moves()
    Show("--to", WALL.device, "--once", LONG).ends()
    first.ends()
    equal(WALL.film(), wanted * 2)
    equal(WALL.get("scroll_passes"), "3")


def a_signal_ends_it(*words):
    for number in signal.SIGINT, signal.SIGTERM:
        tool = WALL.start(*words)
        WALL.moves()
        tool.is_ended_by(number)
        equal(WALL.get("scroll_passes"), "0")
        time.sleep(2)
        equal(WALL.pixels(), set())


def unbinding_ends_it(*words):
    tool = WALL.start(*words)
    WALL.moves()
    with WALL.unbound():
        tool.ends(1, "has gone")


def the_last_write_wins(*words):
    wanted = WALL.echo("Hi")
    tool = WALL.start(*words)
    WALL.moves()
    WALL.set("message", "Hi")
    tool.ends()
    equal(WALL.pixels(), wanted)


def a_closed_pipe_ends_it():
    def close_the_pipe():
        reader, writer = os.pipe()
        os.close(reader)
        os.dup2(writer, 1)

    Show("--list", first=close_the_pipe).ends(-signal.SIGPIPE)


def lines_show_in_turn():
    wanted = [LINE.echo(text) for text in ("one", "20°C ?", "a?b", "end")]
    LINE.start(data=b"one\r\n20\xb0C \xff\na?b\nend").ends(0, "UTF-8")
    equal(LINE.film(), wanted)
    times = LINE.times()
    assert all(b - a > 0.9 for a, b in zip(times, times[1:])), times

    LINE.start(data="one\r\na\U0010fffdb\r\nend\r\n".encode("utf-16")).ends(
        0, "U+10FFFD")
    equal(LINE.film(), [wanted[0], *wanted[2:]])

    LINE.start("--once", LONG).ends()
    passing = LINE.film()
    LINE.start(data=f"{LONG}\n{LONG}\nend\n".encode()).ends()
    equal(LINE.film(), passing * 2 + wanted[3:])


def a_text_may_be_longer_than_a_page():
    text = "\u200b" * 1400 + " end"
    LINE.start(text).ends(1, "4096", "--once")
    equal(LINE.shows("--once", text), LINE.shows("\u200b" * 400 + " end"))


def the_font_suits_the_height():
    for sign, text, *font in ((LINE, "日本語", "misaki_gothic.ttf", 8),
                              (WALL, "日本", "unifont.otf", 16),
                              (WALL, "ệ", "unifont.otf", 16),
                              (WALL, "😀", "unifont_upper.otf", 16),
                              (LOW, "Hg", "4x6.pcf.gz", 6)):
        equal(shape(sign.shows(text)), typeset(text, *font))
    mixed = WALL.shows("😀日")
    equal(shape({(x, y) for x, y in mixed if x >= 18}),
          typeset("日", "unifont.otf", 16))
    LINE.start("한").ends(0, "hard to read at 8 rows")


def a_font_can_be_named():
    for name in "5x8", FONTS / "5x8.pcf.gz":
        equal(shape(LINE.shows("--font", name, "Hi")),
              typeset("Hi", "5x8.pcf.gz", 8))
    rows = {y for _, y in WALL.shows("--font", "dejavu sans book", "Hg")}
    assert len(rows) >= 15, rows
    LINE.start("--font", "5x8", "日").ends(1, "has no U+65E5")
    LINE.start("--font", "6x13", "Hg").ends(1, "higher than 8 rows")
    LINE.start("--font", "Nonesuch", "Hi").ends(1, 'no font "Nonesuch"')
    LINE.start("--font", TOOL, "Hi").ends(1, "cannot read")


def hebrew_runs_from_the_right():
    equal(shape(LINE.shows("שלום")), typeset("שלום"[::-1], "5x8.pcf.gz", 8))


def words_keep_their_order_across_fonts():
    """Only Misaki has 〒 and 日, and only 5x8 has the other characters."""
    def from_the_left(text):
        pixels, found = LINE.shows(text), {}
        for c in text:
            glyph = typeset(c, "misaki_gothic.ttf" if c in "〒日" else
                            "5x8.pcf.gz", 8)
            found[c] = min(x for x, y in block(0, 0, 64, 8)
                           if moved(glyph, x, y) <= pixels)
        return "".join(sorted(found, key=found.get))

    install_only("xfonts-base", "fonts-misaki")
    # The numbers are the indexes of the characters, as seen from the left.
    for text, order in (("א〒éבג", "43210"), ("éא〒בñ", "03214"),
                        ("אé日ñב", "41230")):
        equal(from_the_left(text), "".join(text[int(i)] for i in order))


def arabic_is_joined():
    install_only("fonts-unifont")
    # These are the final, medial and initial forms, from the left.
    equal(shape(WALL.shows("علم")),
          typeset("\ufee2\ufee0\ufecb", "unifont.otf", 16))
    install_only(*PACKAGES)
    equal(WALL.shows("لا"), WALL.shows("\ufefb"))


def drawn_text_scrolls(text, leftwards):
    whole = typeset(text if leftwards else text[::-1], "unifont.otf", 16)
    length = max(x for x, _ in whole) + 1
    WALL.start("--once", text).ends()
    top = min(y for picture in WALL.film() for _, y in picture)
    wanted = [moved(whole, 32 - step if leftwards else step - length, top) &
              block(0, 0, 32, 16) for step in range(1, 32 + length + 1)]
    equal(WALL.film(), wanted)
    seconds = WALL.times()[-1] - WALL.times()[0]
    assert abs(seconds / (len(wanted) - 1) - 0.06) < 0.005, seconds


def what_is_missing_is_named():
    def without_raqm():
        features.check = lambda _: False

    LINE.start("日本", first=without_pillow).ends(1, "python3-pil")
    LINE.start("שלום", first=without_raqm).ends(1, "libraqm0", "libfribidi0")
    LINE.start("Hi", first=lambda: os.setuid(1000)).ends(1, "root", '"leds"')
    DIGITS.start("5€").ends(1, "cannot show U+20AC")
    DIGITS.start("--image", "image.png").ends(1, "digits")
    install_only("fonts-dejavu-core")
    LINE.start("日本").ends(1, "U+65E5", "fonts-misaki")
    WALL.start("日本").ends(1, "U+65E5", "fonts-unifont")
    install_only()
    LINE.start("שלום").ends(1, "xfonts-base")
    equal(LINE.film() + WALL.film() + DIGITS.film(), [])


def images_show_pixel_for_pixel():
    image = noise((32, 16), 2)
    wanted, grey = pixels_of(image), image.convert("L")
    deep = Image.new("I", image.size)
    deep.putdata([40000 if lit else 20000 for lit in image.getdata()])
    clear = Image.new("RGBA", image.size, "white")
    clear.putalpha(grey)
    turned = Image.Exif()
    turned[0x112] = 6
    for name in (*(saved(image, name) for name in ("1.png", "1.pbm", "1.xbm")),
                 saved(grey.convert("P"), "palette.gif"),
                 saved(deep.convert("I;16"), "deep.png"),
                 saved(clear, "clear.png"),
                 saved(grey.convert("CMYK"), "cmyk.jpg", quality=95),
                 saved(grey.rotate(90, expand=True), "turned.jpg",
                       exif=turned, quality=95),
                 saved(image.rotate(90, expand=True), "turned.tif",
                       exif=turned),
                 saved(image.resize((320, 160)), "large.png")):
        assert WALL.shows("--image", name) == wanted, name
        assert WALL.shows("--image", name, "--invert") == \
            block(0, 0, 32, 16) - wanted, name

    image = Image.frombytes("1", (32, 8), b"GIF89a".ljust(32, b"x"))
    STRIP.shows("--image", saved(image))
    equal(seen(STRIP.lit(), (32, 8)), art_of(image))


def images_are_fitted():
    for size, wanted in (((4, 4), block(8, 0, 24, 16)),
                         ((400, 50), block(0, 6, 32, 10)),
                         ((1, 900), block(15, 0, 16, 16))):
        equal(WALL.shows("--image", saved(Image.new("1", size, 1))), wanted)
    icon = Image.new("RGBA", (32, 16))
    icon.paste("red", (1, 2, 3, 4))
    equal(WALL.shows("--image", saved(icon)), block(1, 2, 3, 4))
    icon.paste("black", (1, 2, 3, 4))
    WALL.start("--image", saved(icon)).ends(0, "--invert")
    equal(WALL.shows("--image", saved(icon), "--invert"), block(1, 2, 3, 4))


def animation(name, **options):
    """Each frame has one dot, and is transparent elsewhere."""
    frames = [Image.new("P", (32, 16)) for _ in range(3)]
    for x, frame in enumerate(frames):
        frame.putpalette([0, 0, 0, 255, 255, 255])
        frame.putpixel((x, 0), 1)
    return saved(frames[0], name, save_all=True, append_images=frames[1:],
                 duration=[200, 500, 300], transparency=0, optimize=False,
                 **{"disposal": 2, **options})


def a_gif_keeps_its_pace():
    dots = [{(x, 0)} for x in range(3)]
    WALL.shows("--image", animation("twice.gif", loop=1))
    equal(WALL.film(), dots * 2)
    times = WALL.times()
    equal([round(b - a, 1) for a, b in zip(times, times[1:])],
          [0.2, 0.5, 0.3, 0.2, 0.5])
    WALL.shows("--once", "--image", "endless.gif")
    equal(WALL.film(), dots)
    WALL.shows("--image", animation("kept.gif", disposal=1))
    equal(WALL.film(), [block(0, 0, x, 1) for x in (1, 2, 3)])


def bad_images_are_refused():
    png = Path(saved(noise((320, 160), 3))).read_bytes()
    Path("cut.png").write_bytes(png[:len(png) // 2])
    for side in 6000, 60000:
        header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
        Path(f"{side}.png").write_bytes(
            png[:12] + header + struct.pack(">I", zlib.crc32(header)) +
            png[33:])
    for name, *words in ((TOOL, "no image", "convert"),
                         ("6000.png", "too large", "scale"),
                         ("60000.png", "too large", "scale"),
                         ("cut.png", "truncated"), ("none.png", "No such"),
                         ("/tmp", "directory")):
        WALL.start("--image", name).ends(1, name, *words)
        equal(WALL.film(), [])


def as_ranges(characters):
    codes = set(map(ord, characters))
    return " ".join(f"{first:x}-{last:x}" for first, last in zip(
        sorted(code for code in codes if code - 1 not in codes),
        sorted(code for code in codes if code + 1 not in codes)))


def the_tool_knows_the_drivers_font(sign, group):
    """Tries the whole first plane, but only samples of Han and Hangul."""
    def is_missing(text):
        return sign.echo(f"|{text}|" if sign is LINE else text) == \
            missing[len(text)]

    def is_as_written(c):
        if is_missing(c):
            return c == "□" if sign is LINE else \
                unicodedata.normalize("NFKC", c) == " " or c == "\u1680"
        parts = unicodedata.normalize("NFD", c)
        if sign is DIGITS:
            return True
        if len(parts) > 1:
            return sign.echo(c) not in [
                sign.echo(parts[:end]) for end in range(1, len(parts))]
        # The driver shows a letter with a hook or a stroke as the bare letter.
        return not re.match("[\u0180-\u024f\u1e9a-\u1e9d\u1efa-\u1eff]", c)

    tool = {"__name__": "tool"}
    exec(CODE, tool)
    display = tool["Display"](sign.device, sign.sysfs)
    missing = [sign.echo(f"|{'□' * count}|" if sign is LINE else "")
               for count in range(group + 1)]
    characters = [c for c in map(chr, (*range(0xa0, 0x3400),
                                       *range(0x3400, 0xf900, 97),
                                       *range(0xf900, 0x10000)))
                  if unicodedata.category(c)[0] in "LNPSZ" and
                  tool["clean"](c) == c and not "\u1160" <= c <= "\u11ff"]
    claimed = {c for c in characters if not tool["beyond_driver"](display, c)}
    others, shown = [c for c in characters if c not in claimed], set()
    for start in range(0, len(others), group):
        some = "".join(others[start:start + group])
        if not is_missing(some):
            shown.update(filter(is_as_written, some))
    shown.update(filter(is_as_written, claimed))

    no_width = tool["NO_WIDTH"].findall("".join(map(chr, range(0x10000))))
    equal(sign.echo("1" + "".join(no_width) + "2"), sign.echo("12"))
    equal(as_ranges(claimed), as_ranges(shown))


def from_the_start(test, *arguments):
    install_only(*PACKAGES)
    WALL.set("scroll_passes", 0)
    test(*arguments)


os.chdir("/tmp")
Image.init()
ENDLESS = {"the driver's text": ("--once", LONG * 9),
           "drawn text": (JAPANESE,),
           "a GIF": ("--image", animation("endless.gif", loop=0))}
run(*((name, from_the_start, *test) for name, *test in (
    *((test.__name__.replace("_", " "), test) for test in (
        plain_text_goes_to_the_driver, text_after_two_dashes_is_text,
        displays_are_listed_and_chosen, zones_keep_to_themselves,
        once_waits_for_the_pass, a_closed_pipe_ends_it, lines_show_in_turn,
        a_text_may_be_longer_than_a_page, the_font_suits_the_height,
        a_font_can_be_named, hebrew_runs_from_the_right, arabic_is_joined,
        words_keep_their_order_across_fonts,
        what_is_missing_is_named, images_show_pixel_for_pixel,
        images_are_fitted, a_gif_keeps_its_pace, bad_images_are_refused)),
    ("Japanese scrolls to the left", drawn_text_scrolls, "日本語", True),
    ("Hebrew scrolls to the right", drawn_text_scrolls, "שלוםשלום", False),
    *((f"{test.__name__.replace('_', ' ')}, with {kind}", test, *words)
      for test in (a_signal_ends_it, unbinding_ends_it, the_last_write_wins)
      for kind, words in ENDLESS.items()),
    ("the tool knows the matrix's font",
     the_tool_knows_the_drivers_font, LINE, 10),
    ("the tool knows the digits' font",
     the_tool_knows_the_drivers_font, DIGITS, 8))))
