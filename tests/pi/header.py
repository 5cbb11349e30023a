#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""header.py TRACE [max7219:LOAD | max6971:LE[:OE] | pin:GPIO]...

Replays QEMU's trace of a Raspberry Pi, and works out what is on the pins of
its header. The other arguments say what is wired there, by GPIO numbers. The
chips follow their datasheets, and both are on MOSI and SCLK.

It prints "STEP DEVICE STATE" whenever a device changes. The guest ends each
step on its console, and what follows the last one is the step "off". Each
byte for a chip on I2C is printed as "STEP i2c-ADDRESS REGISTER=BYTE".
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

# Offsets from the start of the peripherals.
GPFSEL0, GPSET0, GPCLR0 = 0x200000, 0x20001c, 0x200028
UART_DATA, SPI_CS, SPI_FIFO = 0x201000, 0x204000, 0x204004
SPI_CPHA, SPI_CPOL, SPI_ACTIVE = 0x04, 0x08, 0x80
INPUT, OUTPUT, ALT0 = 0, 1, 4
SDA, SCL, MOSI, SCLK = 2, 3, 10, 11
# After a reset, the GPIOs up to this one are pulled up, and the others down.
LAST_PULLED_UP = 8


class Header:
    def __init__(self) -> None:
        self.functions = [INPUT] * 30
        self.outputs = 0
        self.pulled_up = set(range(LAST_PULLED_UP + 1))

    def write(self, offset: int, value: int) -> None:
        if offset in (GPFSEL0, GPFSEL0 + 4, GPFSEL0 + 8):
            first = (offset - GPFSEL0) // 4 * 10
            self.functions[first:first + 10] = [value >> 3 * pin & 7
                                                for pin in range(10)]
        elif offset == GPSET0:
            self.outputs |= value
        elif offset == GPCLR0:
            self.outputs &= ~value

    def is_high(self, pin: int) -> bool:
        if self.functions[pin] == OUTPUT:
            return bool(self.outputs >> pin & 1)
        return pin in self.pulled_up

    def has_bus(self, *pins: int) -> bool:
        return all(self.functions[pin] == ALT0 for pin in pins)


class Device:
    """A plain pin, which shows "high" or "low", and the base of the chips."""

    def __init__(self, header: Header, pin: int) -> None:
        self.header, self.pin = header, pin
        # The 16 bits of a shift register, which power up unknown.
        self.shifted = "????"

    def shift(self, byte: int) -> None:
        self.shifted = f"{self.shifted[2:]}{byte:02x}"

    def follow_pins(self) -> str:
        """Acts on the pins as they are now, and returns what shows."""
        return "high" if self.header.is_high(self.pin) else "low"


class Max7219(Device):
    """Shows "intensity N digits XX...", with the segments of digit 7 first."""

    DECODE, INTENSITY, SCAN_LIMIT, SHUTDOWN, TEST = "9", "a", "b", "c", "f"

    def __init__(self, header: Header, load: int) -> None:
        super().__init__(header, load)
        self.was_high = header.is_high(load)
        self.registers = dict.fromkeys("0123456789abcdef?", "??")
        self.registers.update({self.SHUTDOWN: "00", self.TEST: "00"})

    def follow_pins(self) -> str:
        registers, high = self.registers, self.header.is_high(self.pin)
        if high and not self.was_high:
            registers[self.shifted[1]] = self.shifted[2:]
        self.was_high = high

        if int(registers[self.TEST], 16) & 1:
            return "display test"
        if not int(registers[self.SHUTDOWN], 16) & 1:
            return "dark"
        if (registers[self.DECODE] != "00" or
                registers[self.SCAN_LIMIT] != "07"):
            return "not eight plain digits"
        digits = [registers[digit] for digit in "87654321"]
        if set(digits) == {"00"}:
            return "dark"
        return " ".join(["intensity", registers[self.INTENSITY], "digits",
                         *digits])


class Max6971(Device):
    """Shows "outputs XXXX", with OUT0 in the lowest bit."""

    def __init__(self, header: Header, le: int, oe: int | None = None) -> None:
        super().__init__(header, le)
        self.oe = oe
        if oe is None:
            # With OE on GND, only a part that powers up clear can stay dark.
            self.shifted = "0000"
        else:
            # The manual asks for this resistor.
            header.pulled_up.add(oe)
        self.latch = self.shifted

    def follow_pins(self) -> str:
        if self.header.is_high(self.pin):
            self.latch = self.shifted
        if self.latch == "0000" or (self.oe is not None and
                                    self.header.is_high(self.oe)):
            return "dark"
        return f"outputs {self.latch}"


def replay(trace: Iterator[str], header: Header,
           devices: dict[str, Device]) -> Iterator[str]:
    """Yields each change, and each line of the console that ends a step."""
    shown: dict[str, str] = {}
    console, spi_control, sent = "", 0, []

    for line in trace:
        if match := re.search(r"i2c_send .*data:0x(\w+)", line):
            sent.append(int(match[1], 16))
        elif match := re.search(r"i2c_event .*addr:0x(\w+)", line):
            # The first byte is the address of the first register.
            if sent and header.has_bus(SDA, SCL):
                for register, byte in enumerate(sent[1:], sent[0]):
                    yield f"i2c-{match[1]} {register:02x}={byte:02x}"
            sent = []
        elif match := re.search(r"addr 0x(?:3f|fe)(20[014]\w{3}) value (\w+)",
                                line):
            offset, value = int(match[1], 16), int(match[2], 16)
            if offset == UART_DATA:
                console += chr(value & 0xff)
                if console.endswith("\n"):
                    yield from re.findall(r"end of step \w+", console)
                    console = ""
                continue
            header.write(offset, value)
            if offset == SPI_CS:
                spi_control = value & (SPI_CPHA | SPI_CPOL | SPI_ACTIVE)
            elif (offset == SPI_FIFO and spi_control == SPI_ACTIVE and
                  header.has_bus(MOSI, SCLK)):
                for device in devices.values():
                    device.shift(value & 0xff)
            for name, device in devices.items():
                if (state := device.follow_pins()) != shown.get(name):
                    shown[name] = state
                    yield f"{name} {state}"
    yield "end of step off"


def main(file: str, *wiring: str) -> None:
    header = Header()
    changes: list[str] = []
    kinds = {"max7219": Max7219, "max6971": Max6971, "pin": Device}
    devices = {}
    for wire in wiring:
        kind, *pins = wire.split(":")
        name = wire if kind == "pin" else kind
        devices[name] = kinds[kind](header, *map(int, pins))

    with open(file, encoding="ascii") as trace:
        for change in replay(trace, header, devices):
            if change.startswith("end of step "):
                for each in changes:
                    print(change.split()[-1], each)
                changes = []
            else:
                changes.append(change)


if __name__ == "__main__":
    main(*sys.argv[1:])
