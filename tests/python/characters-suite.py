# SPDX-License-Identifier: GPL-2.0-only
"""Text as people write it, at the outputs of matrices and digits."""

import functools
import hashlib
import os
import string
import time
import unicodedata

from board import Chip, equal, run

WIDTH = 32
RATE_LIMIT_SECONDS = 5
# Of the pictures of |c| for ASCII and the degree sign, in release 0.3.0.
RELEASED = "c89cdaa4085b413f40b1e4dfbe448222cb50f4f4f6d82453927d8bbf90c7143b"
NOT_UTF8 = "the text is not UTF-8"

LATIN = {
    "Czech": "áčďéěíňóřšťúůýž", "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Polish": "ąćęłńóśźż", "Hungarian": "áéíóöőúüű", "German": "äöüß",
    "French": "àâæçéèêëîïôœùûüÿ", "Spanish": "áéíñóúü",
    "Italian": "àèéìíîòóùú", "Portuguese": "áâãàçéêíóôõúü",
    "Catalan": "àçéèíïŀóòúü", "Dutch": "áéíóúàèëïöüĳ",
    "Danish and Norwegian": "æøåéèêóòô", "Swedish and Finnish": "åäöéšž",
    "Icelandic and Faroese": "áðéíóúýþæöø", "Estonian": "šžõäöü",
    "Latvian": "āčēģīķļņōŗšūž", "Lithuanian": "ąčęėįšųūž",
    "Romanian": "ăâîșț", "Turkish": "çğıöşüâîû", "Croatian": "čćđšž",
    "Maltese": "ċġħżàèìòù", "Welsh": "âêîôûŵŷäëïöüÿáéíóúýàèìòù",
    "Esperanto": "ĉĝĥĵŝŭ", "Northern Sami": "áčđŋšŧž", "Albanian": "çë",
}
ALPHABETS = {
    **{name: string.ascii_lowercase + more for name, more in LATIN.items()},
    "Greek": "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ",
    "Russian": "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
    "Ukrainian": "абвгґдеєжзиіїйклмнопрстуфхцчшщьюяʼ",
    "Belarusian": "абвгдеёжзійклмнопрстуўфхцчшыьэюяʼ",
    "Bulgarian": "абвгдежзиѝйклмнопрстуфхцчшщъьюя",
    "Serbian": "абвгдђежзијклљмнњопрстћуфхцчџш",
    "Macedonian": "абвгдѓеѐжзѕиѝјклљмнњопрстќуфхцчџш",
}
SIGNS = "€£¥µ±×²³½«»¿¡•←↑→↓♥"


def letters(first, last):
    return "".join(filter(str.isalpha, map(chr, range(first, last + 1))))


def both_cases(alphabet):
    return set(alphabet) | {c.upper() for c in alphabet if len(c.upper()) == 1}


def decomposed(text):
    return unicodedata.normalize("NFD", text)


COVERED = sorted(both_cases("".join(ALPHABETS.values())) |
                 set(letters(0xc0, 0x17f)))
OTHER_LATIN = [c for c in letters(0x180, 0x233) + letters(0x1e00, 0x1eff)
               if decomposed(c) != c and decomposed(c)[0] in COVERED]


class Display(Chip):
    def __init__(self, node):
        super().__init__(node)
        self.node, self.message = node, self.linedisp("message")

    def write(self, text):
        self.message.write_bytes(text.encode(errors="surrogateescape"))

    def logs(self, *texts):
        """Returns what the log says about the texts."""
        time.sleep(RATE_LIMIT_SECONDS + 0.1)
        log = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        os.lseek(log, 0, os.SEEK_END)
        for text in texts:
            self.write(text)
        self.write("\n")
        lines = []
        try:
            while True:
                lines += os.read(log, 2048).decode().splitlines()
        except BlockingIOError:
            os.close(log)
        prefix = f"{self.device}: message: "
        return [line.partition(prefix)[2] for line in lines if prefix in line]

    def stands(self, text):
        self.write(text)
        shown = self.lit()
        self.command("clear")
        time.sleep(1.6)
        return all(state == shown for state in self.history())


class Matrix(Display):
    def __init__(self, node, height):
        super().__init__(node)
        self.height = height

    @functools.cache
    def shows(self, text):
        self.write(text)
        lit = self.lit()
        return "\n".join("".join(".#"[y * WIDTH + x in lit]
                                 for x in range(WIDTH))
                         for y in range(self.height))


class Digits(Display):
    """Each ASCII character gets its code as its glyph, to be read back."""

    def __init__(self, node, count, pitch):
        super().__init__(node)
        self.count, self.pitch = count, pitch
        self.linedisp("map_seg7").write_bytes(bytes(range(128)))

    def shows(self, text):
        self.write(text)
        lit, shown = self.lit(), ""
        for first in range(0, self.count * self.pitch, self.pitch):
            shown += chr(sum(1 << n for n in range(7) if first + n in lit))
            shown += "." * (self.pitch == 8 and first + 7 in lit)
        return shown.rstrip(" ")


SEVEN, EIGHT = Matrix("seven", 7), Matrix("eight", 8)
DIGITS, PLAIN = Digits("digits", 8, 8), Digits("plain", 4, 7)


def all_differ(sign, characters):
    seen = {sign.shows("東"): "the box", sign.shows(" "): "the blank"}
    for c in characters:
        equal(seen.setdefault(sign.shows(c), c), c)


def ascii_keeps_its_shapes():
    characters = [*map(chr, range(0x20, 0x7f)), "°"]
    pictures = "\n".join(SEVEN.shows(f"|{c}|") for c in characters)
    equal(hashlib.sha256(pictures.encode()).hexdigest(), RELEASED)
    for c in characters:
        above, _, last_row = EIGHT.shows(f"|{c}|").rpartition("\n")
        equal((c, "#" in last_row), (c, c in "gjpqy,"))
        if c not in "gjpqy,":
            equal(above, SEVEN.shows(f"|{c}|"))


def letters_differ_in_each_language(sign):
    for alphabet in ALPHABETS.values():
        all_differ(sign, both_cases(alphabet))


def each_letter_and_sign_has_a_glyph(sign):
    all_differ(sign, SIGNS + string.digits + string.punctuation)
    for c in COVERED:
        all_differ(sign, {c, decomposed(c)[0]})
    equal(sign.logs("".join(COVERED + OTHER_LATIN) + SIGNS), [])


def decomposed_text_shows_as_composed(display):
    for c in COVERED + OTHER_LATIN + list("\u212b\u2126\u037e\u0387≠が한"):
        equal((c, display.shows(f"|{decomposed(c)}|")),
              (c, display.shows(f"|{c}|")))


def show_alike(display, *pairs):
    for text, likeness in pairs:
        equal((text, display.shows(text)), (text, display.shows(likeness)))
    equal(display.logs(*(text for text, _ in pairs)), [])


def other_letters_and_signs_have_likenesses(display):
    show_alike(display, ("Việt", "Viet"), ("Viê\u0323t", "Viet"),
               ("ưƀ", "ub"), ("„so“", '"so"'), ("‚a´", "'a'"), ("a…", "a..."),
               ("№1", "No1"), ("a\u037eʼ", "a;'"))


def colour_codes_take_no_room(display):
    show_alike(display, ("\033[1;31mOK\033[0m", "OK"),
               ("\033[38:5:196mO\033[KK\033(B\033[m", "OK"),
               ("\033[?25lO\033[m\017K", "OK"),
               ("\033[31me\033[m\u0301", "é"))
    # The text after an escape that begins no sequence is not lost.
    for text in "\033O", "\033[1", "\033[1é":
        assert display.shows(text) != display.shows(text[:-1])


def spaces_are_blanks(display):
    spaces = [c for c in map(chr, range(0x80, 0x10000)) if c.isspace()]
    show_alike(display, *((f"a{c}b", "a b") for c in spaces))
    # On digits, map_seg7 says how ASCII's control characters look.
    if display is not DIGITS:
        show_alike(display, *((f"a{c}b", "a b") for c in "\t\n\v\f\r\0"))


def a_box_stands_for_each_missing_character(sign):
    def rows(text):
        return [row.strip(".") for row in sign.shows(text).split()[:7]]

    box = ["", "", "#####", "#...#", "#...#", "#...#", "#####"]
    for text in "東", "😀", "\a", "\x9b", "\udcfc", "≠", "\udced\udca0\udc80":
        equal(rows(text), box)
    equal(rows("東京"), [row and f"{row}.{row}" for row in box])


def the_log_names_the_first_missing_character(display):
    equal(display.logs("a東京\udcff", "😀", "Gr\udcfc\udcdfe東", "5\udcb0\udc96"),
          ["no glyph for U+6771", "no glyph for U+1F600", NOT_UTF8])
    assert 0 < len(display.logs(*(f"東{n}" for n in range(50)))) <= 10


def digits_show_likenesses():
    for text, shown in (("Grüße", "Grusse"), ("Cœur", "Coeur"),
                        ("Łódź", "Lodz"), ("æÆŒẞ", "aeAEOESS"),
                        ("Þórð", "THord"), ("5µs 5μs", "5us 5us"),
                        ("2×3", "2x3"), ("5m²", "5m2"), ("10²", "10^2"),
                        ("±1", "+-1"), ("«a»", '"a"'), ("‚5‘", "'5'"),
                        ("1½3", "1 3"), ("1€2•3", "1 2 3"), ("1Ж2", "1 2")):
        equal(DIGITS.shows(text), shown)
    equal(DIGITS.logs("3 €", "йа", "Grüße"),
          ["no glyph for U+20AC", "no glyph for U+0439"])


def a_colon_gives_way_if_the_text_then_fits():
    for text, shown in (("12:34", "1234"), (" 9:05", " 905"), ("9:05", "9:05"),
                        ("1:2:3", "123"), (":1234:", "1234"), ("1:2", "1:2")):
        equal(PLAIN.shows(text), shown)
        assert PLAIN.stands(text)
    for text in "12:345", "12.34":
        equal(PLAIN.shows(text), text[:4])
        assert not PLAIN.stands(text)


def readings_stand_still(sign):
    for text in "12:34:56", "-12.5°C":
        assert sign.stands(text)
    assert not sign.stands("12:34:56:78")
    all_differ(sign, (f"00:00:0{digit}" for digit in string.digits))
    # Text that fits keeps the wide digits, whose 7 has a bar of five.
    assert "#####" in sign.shows("77:77").split()[0]


def a_clock_does_not_jitter(sign):
    def columns(text):
        return list(zip(*sign.shows(text).split()))

    # The lengths cross from wide digits to narrow digits.
    for clock in *("12:34" + "!" * n for n in range(5)), "1:23:45", "12:34:56":
        moved = [(on, off) for on, off in
                 zip(columns(clock), columns(clock.replace(":", " ")))
                 if on != off]
        equal(len(moved), 2 * clock.count(":"))
        assert all("#" not in off for _, off in moved)
    for digit in string.digits:
        equal(columns(f"8{digit}:{digit}{digit}:88")[-12:],
              columns("88:88:88")[-12:])


def named(test, *display):
    name = test.__name__.replace("_", " ")
    return (name + "".join(f", on {d.node}" for d in display), test, *display)


run(*map(named, (ascii_keeps_its_shapes, digits_show_likenesses,
                 a_colon_gives_way_if_the_text_then_fits)),
    *(named(test, sign) for sign in (SEVEN, EIGHT) for test in (
        letters_differ_in_each_language, each_letter_and_sign_has_a_glyph,
        a_box_stands_for_each_missing_character, readings_stand_still,
        a_clock_does_not_jitter)),
    *(named(test, display) for display in (SEVEN, EIGHT, DIGITS) for test in (
        decomposed_text_shows_as_composed, colour_codes_take_no_room,
        other_letters_and_signs_have_likenesses, spaces_are_blanks,
        the_log_names_the_first_missing_character)))
