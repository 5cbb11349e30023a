# SPDX-License-Identifier: GPL-2.0-only
"""What pictures and scrolls cost, and how long displays keep interrupts off.

The method is that of speed.c: one CPU that takes 2 ns for an instruction, the
models paused, and the time in the SPI controller left out.
"""

import contextlib
import statistics
import subprocess
import time
from pathlib import Path

from board import Chip, equal, report, run
from luma.core.legacy import show_message
from modules import art_of, luma_on, noise, seen
from PIL import Image, ImageChops

ROUNDS = 21
METER = Path("/sys/module/max69xx_irq_delay/parameters")
WIRINGS = {
    "ours64": "64 FC-16 blocks",
    "turned": "64 blocks by columns, in a snake",
    "rows": "a chain by rows",
    "zigzag": "a chain in a snake of rows",
    "columns": "a chain by columns",
    "tiles": "a chain in a snake of 4 x 4 tiles",
}
# These have their pixels looked up one by one.
SLOW_WIRINGS = ("columns", "tiles")
TEXT = "The quick brown fox jumps over the lazy dog. " * 3
# Two pictures, or frames, that differ in every pixel.
STRIPES = (b"\x55" * 512, b"\xaa" * 512)


def dense(chip):
    """Two that are nearly all lit, and differ in each row and column."""
    stride = int((chip.sysfs / "width").read_text()) // 8
    return b"\xff" * 512, bytes(0xff ^ 1 << index // stride % 8
                                for index in range(512))


def paused(node):
    chip = Chip(node)
    chip.command("pause 1")
    return chip


def writer(path):
    return open(path, "wb", buffering=0).write


def cost_us(chip, show, pair):
    """Returns the median time of show() for each of the pair in turn."""
    times = []
    show(pair[1])
    for index in range(ROUNDS):
        item = pair[index % 2]
        chip.command("clear")
        start = time.monotonic_ns()
        show(item)
        end = time.monotonic_ns()
        stats = chip.stats()
        assert stats.bytes and stats.first_ns < end, "it was not sent in time"
        # Unless a rewrite that heals the chips has come between.
        if stats.last_ns <= end:
            times.append(end - start - stats.busy_ns)
    assert len(times) > ROUNDS // 2
    return statistics.median(times) / 1000


def beats_luma(blocks, factor):
    ours, theirs = Chip(f"ours{blocks}"), Chip(f"luma{blocks}")
    device = luma_on(theirs, cascaded=blocks, block_orientation=-90)
    write = writer(ours.sysfs / "picture")
    image = noise(device.size, blocks)
    pair = image, ImageChops.invert(image)

    def show(image):
        write(image.tobytes())

    show(image)
    equal(seen(ours.lit(), image.size), art_of(image))
    # luma has DIN at the left.
    device.display(image.transpose(Image.Transpose.ROTATE_180))
    equal(theirs.lit(), ours.lit())

    mine = cost_us(paused(f"ours{blocks}"), show, pair)
    luma = cost_us(paused(f"luma{blocks}"), device.display, pair)
    pillow = cost_of_pillow_us(image)
    report(f"a Pillow image on {blocks:2} blocks: luma {luma:5.0f} us, ours "
           f"{mine:3.0f} us ({pillow:.0f} in Pillow); 1/{luma / mine:.1f}, "
           f"at most 1/{factor}")
    assert factor * mine <= luma


def cost_of_pillow_us(image):
    times = []
    for _ in range(ROUNDS):
        start = time.monotonic_ns()
        image.tobytes()
        times.append(time.monotonic_ns() - start)
    return statistics.median(times) / 1000


def costs_little_beyond_a_frame(node):
    chip, costs = paused(node), []
    picture, frame = chip.sysfs / "picture", chip.sysfs / "frame"
    for pictures in STRIPES, dense(chip):
        frames = []
        for data in pictures:
            picture.write_bytes(data)
            frames.append(frame.read_bytes())
        as_frame = cost_us(chip, writer(frame), frames)
        costs.append((cost_us(chip, writer(picture), pictures) - as_frame,
                      as_frame))
    beyond, as_frame = max(costs)
    report(f"4096 pixels, {WIRINGS[node] + ':':34} a frame {as_frame:5.1f} us,"
           f" a picture {beyond:5.1f} more")
    assert beyond <= (100 if node in SLOW_WIRINGS else 20)


def start_scroll(chip, step_ms):
    """Returns when the second step is due; the first is made at once."""
    (chip.sysfs / "message").write_text(TEXT)
    write = writer(chip.sysfs / "scroll_step_ms")
    value = b"%d" % step_ms
    # Nothing may run between reading the clock and the write.
    write(b"100000")
    time.sleep(0.2)
    start = time.monotonic_ns()
    write(value)
    return start + step_ms * 10**6


def sleep_until(ns):
    time.sleep(max(0, ns - time.monotonic_ns()) / 1e9)


def watch_steps(chip, step_ms, count):
    """Returns when each step was due, and the chip's counters for it."""
    due, steps = start_scroll(chip, step_ms), []
    sleep_until(due - step_ms * 10**6 // 2)
    for _ in range(count):
        chip.command("clear")
        sleep_until(due + step_ms * 10**6 // 2)
        steps.append((due, chip.stats()))
        due += step_ms * 10**6
    (chip.sysfs / "message").write_text("\n")
    return steps


def keeps_time(node, step_ms):
    """The run spans two of the rewrites that heal a MAX7219."""
    steps = watch_steps(paused(node), step_ms, 2200 // step_ms)
    assert all(stats.latches for _, stats in steps), "a step is missing"
    late = [(stats.first_ns - due) / 1000 for due, stats in steps]
    report(f"steps of {step_ms} ms, {WIRINGS[node] + ':':18} they begin "
           f"{min(late):.0f} to {max(late):.0f} us after they are due")
    assert 0 <= min(late) and max(late) <= 1000


def luma_step_us():
    """Returns the median time from one step of show_message() to the next."""
    chip = paused("luma64")
    device = luma_on(chip, cascaded=64, block_orientation=-90)
    display, marks = device.display, []

    def mark_and_display(image):
        marks.append((time.monotonic_ns(), chip.stats().busy_ns,
                      time.monotonic_ns()))
        if len(marks) > ROUNDS:
            raise StopIteration
        display(image)

    device.display = mark_and_display
    with contextlib.suppress(StopIteration):
        show_message(device, TEXT, fill="white", scroll_delay=0)
    return statistics.median(
        now[0] - last[2] - (now[1] - last[1])
        for last, now in zip(marks, marks[1:])) / 1000


def scrolls_for_a_hundredth_of_luma():
    """A step runs from its timer to the end of its last transfer."""
    steps = watch_steps(paused("ours64"), 25, 40)
    mine = statistics.mean(stats.last_ns - due - stats.busy_ns
                           for due, stats in steps) / 1000
    luma = luma_step_us()
    report(f"a scroll step on 64 blocks: luma {luma:.0f} us, ours {mine:.0f} "
           f"us; 1/{luma / mine:.0f}, at most 1/100")
    assert 100 * mine <= luma


def sends_nothing_unchanged(node):
    chip = paused(node)
    write = writer(chip.sysfs / "picture")
    write(STRIPES[0])
    # Until the rewrite that follows any write is over.
    time.sleep(1.5)
    chip.command("clear")
    for _ in range(ROUNDS):
        write(STRIPES[0])
    equal(chip.stats().bytes, 0)


def keeps_interrupts_on(title, node, work):
    chip = paused(node)
    chip.command("clear")
    (METER / "running").write_text("1")
    try:
        work(chip)
    finally:
        (METER / "running").write_text("0")
    us = int((METER / "worst_ns").read_text()) / 1000
    place = (METER / "worst_at").read_text().strip()
    report(f"interrupts off, {title:37} {us:5.1f} us in {place}")
    assert chip.stats().latches >= 50, "the workload did not reach the chips"
    assert 0 < us <= 10


def alternate(path, pair, pause=0):
    write = writer(path)
    for index in range(100):
        write(pair[index % 2])
        time.sleep(pause)


def frames(chip):
    alternate(chip.sysfs / "frame", STRIPES)


def pictures(chip):
    alternate(chip.sysfs / "picture", STRIPES)


def texts(chip):
    alternate(chip.linedisp("message"), (b"8." * 512, b"1" * 512))


def led(name):
    return lambda chip: alternate(
        f"/sys/class/leds/{chip.device}::{name}/brightness", (b"1", b"0"),
        0.002)


def scrolling(chip):
    chip.linedisp("message").write_text("0123456789" * 100)
    chip.linedisp("scroll_step_ms").write_text("10")
    # Long enough for a rewrite that heals the chips.
    time.sleep(1.2)
    chip.linedisp("message").write_text("\n")


Path("/sys/devices/system/cpu/cpu1/online").write_text("0")
subprocess.run(["/bin/busybox", "modprobe", "max69xx-irq-delay"], check=True)

run(("a fifth of luma's time for 4 blocks", beats_luma, 4, 5),
    ("a twenty-fifth of luma's time for 64 blocks", beats_luma, 64, 25),
    ("a hundredth of luma's time for a step", scrolls_for_a_hundredth_of_luma),
    *((f"steps of {ms} ms keep time, {WIRINGS[node]}", keeps_time, node, ms)
      for node, ms in (("ours64", 25), ("ours64", 13), ("rows", 25))),
    *((f"a picture beyond a frame, {title}", costs_little_beyond_a_frame, node)
      for node, title in WIRINGS.items()),
    *((f"an unchanged picture, {WIRINGS[node]}", sends_nothing_unchanged, node)
      for node in ("ours64", "rows")),
    *((f"interrupts off, {workload[0]}", keeps_interrupts_on, *workload)
      for workload in (("a frame on 64 MAX7219", "digits", frames),
                       ("text on their 512 digits", "digits", texts),
                       ("scrolling on those", "digits", scrolling),
                       ("one LED among them", "lamp", led("out0")),
                       ("their dimmer", "lamp", led("dimmer")),
                       ("a picture on 64 MAX7219", "turned", pictures),
                       ("scrolling on that matrix", "turned", scrolling),
                       ("a picture on a chain", "columns", pictures),
                       ("scrolling on that chain", "columns", scrolling))))
