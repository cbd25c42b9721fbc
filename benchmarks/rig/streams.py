"""What stands on either side of a timed service: an LSL outlet and a TCP client, on one clock."""

import configparser
import json
import math
import os
import resource
import select
import socket
import time

import numpy as np
import pylsl
from numpy.typing import NDArray

from .. import WORK
from .service import LOG, PATIENCE_SECONDS, Message, stream_name

USUAL_PORTS = 32
SPARE_PORTS = 8


def make_room(outlets: int) -> None:
    """Lifts the limit on open files, and widens LSL's ports in a copy of its settings.

    It must come before the first outlet, since liblsl reads its settings once.
    """
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    settings = configparser.ConfigParser(interpolation=None)
    settings.optionxform = str  # type: ignore[assignment, method-assign]
    with open(os.environ["LSLAPICFG"], encoding="utf-8") as file:
        settings.read_file(file)
    if settings.getint("ports", "PortRange", fallback=USUAL_PORTS) < outlets + SPARE_PORTS:
        settings.read_dict({"ports": {"PortRange": outlets + SPARE_PORTS}})
        os.environ["LSLAPICFG"] = str(WORK / "lsl_api.cfg")
        with open(os.environ["LSLAPICFG"], "w", encoding="utf-8") as file:
            settings.write(file)


class Amplifier:
    """Pushes a loop of signal a hop at a time, stamped at its even rate, and notes when."""

    def __init__(self, hops: NDArray[np.float64], rate: float) -> None:
        self.name = stream_name()
        _, samples, channels = hops.shape
        self.hop_seconds: float = samples / rate
        self.pushed: list[float] = []
        self._hops = hops.astype(np.float32)
        self._first_stamp: float = 0.0
        info = pylsl.StreamInfo(self.name, "EEG", channels, rate, "float32", self.name)
        info.set_channel_units("microvolts")
        self._outlet = pylsl.StreamOutlet(info, max_buffered=30)

    def await_reader(self) -> None:
        if not self._outlet.wait_for_consumers(PATIENCE_SECONDS):
            raise RuntimeError(f"nothing read the stream {self.name}; see {LOG}")

    def push(self) -> None:
        count = len(self.pushed)
        if not count:
            self._first_stamp = pylsl.local_clock()
        frames = self._hops[count % len(self._hops)]
        stamp = self._first_stamp + count * self.hop_seconds
        self.pushed.append(time.perf_counter())
        self._outlet.push_chunk(frames, stamp)

    def hop_at(self, stamp: float) -> int:
        """The index in `pushed` of the hop that ends a decision's window, from its `time`."""
        return math.ceil((stamp - self._first_stamp) / self.hop_seconds - 0.25)


class Client:
    """Reads what a service makes of one amplifier, and notes when the last bytes came."""

    def __init__(self, connection: socket.socket, amplifier: Amplifier) -> None:
        self.socket = connection
        self.amplifier = amplifier
        self.decided = -1
        self.read_at = 0.0
        self._rest = b""

    def lines(self) -> list[bytes]:
        """Waits for bytes, and returns the lines that they complete."""
        data = self.socket.recv(1 << 16)
        self.read_at = time.perf_counter()
        if not data:
            raise RuntimeError(f"the service closed a connection; see {LOG}")
        *lines, self._rest = (self._rest + data).split(b"\n")
        return lines

    def catch_up(self, seconds: float = PATIENCE_SECONDS) -> list[Message]:
        """The messages up to the decision on the newest hop, or up to a silence this long."""
        messages: list[Message] = []
        while not self.caught_up() and select.select([self.socket], [], [], seconds)[0]:
            for message in map(json.loads, self.lines()):
                messages.append(message)
                if message["type"] == "decision":
                    self.decided = self.amplifier.hop_at(message["time"])
        return messages

    def caught_up(self) -> bool:
        return self.decided == len(self.amplifier.pushed) - 1


def sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.perf_counter()))
