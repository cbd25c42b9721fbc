"""What stands on either side of a service: an LSL outlet and a TCP client, on one clock."""

import json
import os
import socket
import subprocess
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np
import pylsl

from . import ROOT, WORK, jvm
from .peers import Workload

PATIENCE_SECONDS = 60
LOOPBACK = "127.0.0.1"


class Amplifier:
    """Pushes a workload's signal, a hop at a time, and notes when."""

    def __init__(self, work: Workload) -> None:
        self.name = f"speed-{uuid.uuid4().hex[:8]}"
        self.hop: int = work.hop
        self.hop_seconds = work.hop / work.rate
        self.pushed: list[float] = []
        self._signal = work.signal.astype(np.float32)
        info = pylsl.StreamInfo(self.name, "EEG", work.channels, work.rate, "float32", self.name)
        info.set_channel_units("microvolts")
        self._outlet = pylsl.StreamOutlet(info, max_buffered=30)

    def await_reader(self) -> None:
        if not self._outlet.wait_for_consumers(PATIENCE_SECONDS):
            raise RuntimeError(f"nothing read the stream {self.name}; see {WORK}/service.log")

    def push(self) -> None:
        frames = self._signal[len(self.pushed) % len(self._signal)]
        self.pushed.append(time.perf_counter())
        self._outlet.push_chunk(frames)


class Client:
    """Reads JSON lines, and notes when the last bytes came."""

    def __init__(self, port: int) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                self.socket = socket.create_connection((LOOPBACK, port), PATIENCE_SECONDS)
                break
            except ConnectionRefusedError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        self.read_at = 0.0
        self._rest = b""

    def lines(self) -> list[bytes]:
        """Waits for bytes, and returns the lines that they complete."""
        data = self.socket.recv(1 << 16)
        self.read_at = time.perf_counter()
        if not data:
            raise RuntimeError(f"the service closed a connection; see {WORK}/service.log")
        *lines, self._rest = (self._rest + data).split(b"\n")
        return lines

    def until(self, sample: int) -> list[Any]:
        """The messages up to the decision on this sample."""
        messages: list[Any] = []
        while not any(message.get("sample") == sample for message in messages):
            messages += map(json.loads, self.lines())
        return messages

    def subscribe(self, station: str) -> None:
        """Turns to a station, and waits for its greeting."""
        self.socket.sendall(json.dumps({"type": "subscribe", "station": station}).encode() + b"\n")
        while not any(json.loads(line).get("station") == station for line in self.lines()):
            pass

    def close(self) -> None:
        self.socket.close()


def sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.perf_counter()))


def free_port() -> int:
    """A port that is free, and whose predecessor is too."""
    while True:
        with socket.create_server((LOOPBACK, 0)) as first:
            port: int = first.getsockname()[1]
            try:
                socket.create_server((LOOPBACK, port - 1)).close()
            except OSError:
                continue
            return port


@contextmanager
def running(command: Sequence[object], **environment: str) -> Iterator[int]:
    """Keeps a service running, and gives its process id."""
    with (WORK / "service.log").open("ab") as log:
        process = subprocess.Popen(
            list(map(str, command)), stdout=log, stderr=log, cwd=ROOT, env=os.environ | environment
        )
    try:
        yield process.pid
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()


def serve(stack: ExitStack, workload: str, streams: dict[str, Amplifier]) -> tuple[int, int]:
    """Starts a station for each stream, with the defaults; returns the process id and TCP port."""
    port = free_port()
    folder = WORK / f"service-{uuid.uuid4().hex[:8]}"
    settings = folder.with_suffix(".toml")
    lines = [f"model = '{WORK / workload}.imago'", f"data = '{folder}'", f"port = {port - 1}"]
    for station, amplifier in streams.items():
        lines += [f"[stations.{station}]", f"stream = '{amplifier.name}'"]
    settings.write_text("\n".join(lines), encoding="utf-8")
    flags = f"-Xmx512m {os.environ.get('JAVA_OPTS', '')}"
    command = [jvm.IMAGO, "serve", "--config", settings]
    return stack.enter_context(running(command, JAVA_OPTS=flags)), port
