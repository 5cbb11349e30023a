#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""A user's Python program, which uses what a service would."""

import asyncio
import json
import subprocess
from pathlib import Path


async def serve(reader, writer):
    level = json.loads(await reader.readline())["level"]
    led = Path("/sys/class/leds/1-0020::out1/brightness")
    await asyncio.to_thread(led.write_text, str(level))
    writer.close()


async def main():
    server = await asyncio.start_server(serve, "127.0.0.1")
    address = server.sockets[0].getsockname()
    reader, writer = await asyncio.open_connection(*address)
    writer.write(b'{"level": 8}\n')
    await reader.read()


asyncio.run(main())
subprocess.run(["touch", "from python"], check=True)
