"""The clients of the endurance run: healthy ones that count, and others that come, go and stall."""

import asyncio
import contextlib
import random
import re
import socket
from collections import Counter
from dataclasses import dataclass

from ..rig.service import LOOPBACK, Service

STATION = "/v1/stations/default"
HANDSHAKE = (
    f"GET {STATION}/events HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\n"
    "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
).encode()
# Found alike in lines and in WebSocket frames, and far cheaper than parsing them.
NUMBERED = re.compile(rb'"type":"(decision|command)","seq":(\d+),')
LONGEST_MATCH = 64


async def connect(port: int, websocket: bool) -> socket.socket:
    loop = asyncio.get_running_loop()
    connection = socket.socket()
    connection.setblocking(False)
    await loop.sock_connect(connection, (LOOPBACK, port if websocket else port + 1))
    if websocket:
        await loop.sock_sendall(connection, HANDSHAKE)
    return connection


@dataclass
class Healthy:
    """Stays for the whole run, and reads as fast as it can."""

    decisions: int = 0
    commands: int = 0
    gaps: int = 0

    async def listen(self, connection: socket.socket) -> None:
        rest, last = b"", None
        with connection:
            while data := await asyncio.get_running_loop().sock_recv(connection, 1 << 16):
                text, end = rest + data, 0
                for match in NUMBERED.finditer(text):
                    end, seq = match.end(), int(match[2])
                    if match[1] == b"command":
                        self.commands += 1
                    else:
                        self.decisions += 1
                        self.gaps += last is not None and seq != last + 1
                        last = seq
                rest = text[end:][-LONGEST_MATCH:]


async def come_and_go(port: int, chance: random.Random, visits: Counter[str]) -> None:
    """Reads for a while, perhaps stalls, and leaves; unread input turns its close into a reset."""
    while True:
        stalls = chance.random() < 0.5
        with await connect(port, websocket=chance.random() < 0.5) as connection:
            await skim(connection, chance.uniform(0, 4))
            if stalls:
                await asyncio.sleep(chance.uniform(1, 15))
                await skim(connection, 1)
        visits["stalled" if stalls else "brief"] += 1
        await asyncio.sleep(chance.uniform(0, 1))


async def skim(connection: socket.socket, seconds: float) -> None:
    for _ in range(round(seconds * 10)):
        await asyncio.sleep(0.1)
        with contextlib.suppress(BlockingIOError, ConnectionError):
            connection.recv(1 << 20)


async def watch_console(service: Service) -> None:
    """Asks for what an open console and a Prometheus server would."""
    while True:
        for path in ("/", STATION, f"{STATION}/signal", f"{STATION}/recordings", "/metrics"):
            await asyncio.to_thread(service.get, path)
            await asyncio.sleep(0.2)
