# SPDX-License-Identifier: GPL-2.0-only
"""Runs max69xx-show on the test board, and looks at its displays."""

import contextlib
import os
import signal
import struct
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from board import Chip, equal

TOOL = "/usr/bin/max69xx-show"
CODE = compile(Path(TOOL).read_text(), TOOL, "exec")
FONTS, HOST_FONTS = Path("/usr/share/fonts"), Path("/tmp/fonts")
PACKAGES = {
    "fonts-unifont": ("opentype/unifont/unifont.otf",
                      "opentype/unifont/unifont_upper.otf"),
    "fonts-misaki": ("truetype/misaki/misaki_gothic.ttf",),
    "fonts-dejavu-core": ("truetype/dejavu/DejaVuSans.ttf",),
    "xfonts-base": ("X11/misc/5x8.pcf.gz", "X11/misc/4x6.pcf.gz",
                    "X11/misc/6x13.pcf.gz"),
}


def install_only(*packages):
    """Hides the host's other fonts, which differ from host to host."""
    if not HOST_FONTS.exists():
        HOST_FONTS.mkdir()
        subprocess.run(["mount", "--bind", FONTS, HOST_FONTS], check=True)
        subprocess.run(["mount", "-t", "tmpfs", "tmpfs", FONTS], check=True)
    for link in FONTS.iterdir():
        link.unlink()
    for package in packages:
        for file in PACKAGES[package]:
            (FONTS / Path(file).name).symlink_to(HOST_FONTS / file)


class Show:
    """The tool in a fork of this process, as Python starts slowly in QEMU."""

    def __init__(self, *words, data=b"", first=lambda: None):
        files = [tempfile.TemporaryFile() for _ in range(3)]
        files[0].write(data)
        files[0].seek(0)
        _, self.stdout, self.stderr = files
        self.start, self.pid = time.monotonic(), os.fork()
        if self.pid:
            return
        status = 0
        try:
            for number, file in enumerate(files):
                os.dup2(file.fileno(), number)
            signal.signal(signal.SIGINT, signal.default_int_handler)
            sys.argv = [TOOL, *map(str, words)]
            first()
            exec(CODE, {"__name__": "__main__"})
        except SystemExit as end:
            status = end.code
        except BaseException:
            traceback.print_exc()
            status = 99
        os._exit(status)

    def ends(self, status=0, *words):
        """Expects one line with the words, or else no line, on stderr."""
        while not (child := os.waitpid(self.pid, os.WNOHANG))[0]:
            if time.monotonic() > self.start + 120:
                os.kill(self.pid, signal.SIGKILL)
            time.sleep(0.02)
        self.seconds = time.monotonic() - self.start
        said = os.pread(self.stderr.fileno(), 9999, 0).decode()
        assert said.count("\n") == bool(words), said
        assert all(word in said for word in words), said
        equal(os.waitstatus_to_exitcode(child[1]), status)
        self.printed = os.pread(self.stdout.fileno(), 9999, 0).decode()
        return self

    def is_ended_by(self, number):
        os.kill(self.pid, number)
        self.ends(-number)


class Sign(Chip):
    """A chain whose outputs are its pixels, row by row."""

    def __init__(self, node, width):
        super().__init__(node)
        self.width = width

    def pixels(self, lit=None):
        return {divmod(output, self.width)[::-1]
                for output in (self.lit() if lit is None else lit)}

    def film(self):
        return [self.pixels(lit) for lit in self.history()]

    def times(self):
        """Returns the second at which each picture of film() came."""
        events = struct.iter_unpack("QIIH6x", self.read("trace"))
        return list({change: ns / 1e9 for ns, change, *_ in events}.values())

    def set(self, file, value):
        (self.sysfs / file).write_text(f"{value}\n")

    def get(self, file):
        return (self.sysfs / file).read_text().strip()

    def darken(self):
        frame = self.sysfs / "frame"
        frame.write_bytes(bytes(len(frame.read_bytes())))
        self.command("clear")

    def echo(self, text):
        """Returns what the driver itself shows for a text."""
        self.set("message", text)
        return self.pixels()

    def start(self, *words, **options):
        self.darken()
        return Show("--to", self.device, *words, **options)

    def shows(self, *words, **options):
        self.start(*words, **options).ends()
        return self.pixels()

    def moves(self):
        """Waits until three pictures have come."""
        for _ in range(600):
            if len(self.history()) >= 3:
                return
            time.sleep(0.1)
        raise TimeoutError("nothing moves")

    @contextlib.contextmanager
    def unbound(self):
        driver = (self.sysfs / "driver").resolve()
        (driver / "unbind").write_text(self.device)
        try:
            yield
        finally:
            (driver / "bind").write_text(self.device)
