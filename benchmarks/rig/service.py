"""Runs `imago` as a user would, and asks the service about itself."""

import json
import os
import random
import socket
import subprocess
import tempfile
import time
import urllib.request
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .. import WORK
from .jvm import IMAGO

LOOPBACK = "127.0.0.1"
LOG = WORK / "programs.log"
PATIENCE_SECONDS = 120
# Below those that the system gives to outgoing connections, which could take one meanwhile.
PORTS = range(20_000, 32_000, 2)

Message = dict[str, Any]
Process = subprocess.Popen[bytes]

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def _with_flags(java_options: str) -> dict[str, str]:
    return {"JAVA_OPTS": f"{java_options} {os.environ.get('JAVA_OPTS', '')}"}


def run(*arguments: object, java_options: str = "") -> str:
    """Runs a command of Imago to its end, and returns what it printed."""
    command = [str(IMAGO), *map(str, arguments)]
    return subprocess.check_output(command, env=os.environ | _with_flags(java_options), text=True)


@contextmanager
def running(*command: object, environment: Mapping[str, str] = {}) -> Iterator[Process]:
    """Any program, which runs until the block ends and then gets SIGTERM. It writes to LOG."""
    with LOG.open("ab") as log:
        process = subprocess.Popen(
            list(map(str, command)), stdout=log, stderr=log, env={**os.environ, **environment}
        )
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="imago-") as folder:
        yield Path(folder)


def stream_name() -> str:
    return f"benchmark-{uuid.uuid4().hex[:8]}"


def free_port() -> int:
    """A port that is free, and whose successor is too."""
    while True:
        port = random.choice(PORTS)
        try:
            for each in (port, port + 1):
                socket.create_server((LOOPBACK, each)).close()
        except OSError:
            continue
        return port


def connect(port: int, process: Process) -> socket.socket:
    """Connects as soon as the process listens."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return socket.create_connection((LOOPBACK, port), PATIENCE_SECONDS)
        except ConnectionRefusedError:
            time.sleep(0.02)
    raise RuntimeError(f"nothing listens on port {port}; see {LOG}")


def until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise RuntimeError(f"the service never got there; see {LOG}")
        time.sleep(0.2)


class Service:
    """An `imago serve` that listens."""

    def __init__(self, process: Process, port: int) -> None:
        self.process = process
        self.port = port

    def get(self, path: str, body: bytes | None = None) -> str:
        with _direct.open(f"http://{LOOPBACK}:{self.port}{path}", body, PATIENCE_SECONDS) as reply:
            return str(reply.read(), "utf-8")

    def state(self, station: str = "default") -> Message:
        return dict(json.loads(self.get(f"/v1/stations/{station}")))

    def post(self, kind: str, station: str = "default", **fields: object) -> Message:
        """Sends a client's message, and returns the state after it."""
        body = json.dumps(fields).encode()
        return dict(json.loads(self.get(f"/v1/stations/{station}/{kind}", body)))

    def connect(self, station: str = "default") -> socket.socket:
        """A TCP client of the station."""
        client = connect(self.port + 1, self.process)
        if station != "default":
            client.sendall(json.dumps({"type": "subscribe", "station": station}).encode() + b"\n")
        return client

    def messages(self, station: str = "default") -> Iterator[Message]:
        """A station's messages from its greeting on, until the service is gone."""
        greeted = False
        with self.connect(station) as client:
            try:
                for line in client.makefile(encoding="utf-8"):
                    if line.endswith("\n"):
                        message = json.loads(line)
                        if greeted := greeted or message.get("station") == station:
                            yield message
            except ConnectionResetError:
                return


@contextmanager
def serve(
    *flags: object, stations: Mapping[str, Mapping[str, object]] = {}, java_options: str = ""
) -> Iterator[Service]:
    """Serves with these flags and each station's settings, by default from an empty data folder."""
    port = free_port()
    with scratch() as folder:
        lines = [f"data = '{folder / 'data'}'", f"port = {port}"]
        for station, settings in stations.items():
            lines += [f"[stations.{station}]", *(f"{k} = '{v}'" for k, v in settings.items())]
        file = folder / "imago.toml"
        file.write_text("\n".join(lines), encoding="utf-8")
        command = [IMAGO, "serve", "--config", file, *flags]
        with running(*command, environment=_with_flags(java_options)) as process:
            for each in (port, port + 1):
                connect(each, process).close()
            yield Service(process, port)


@contextmanager
def simulate(stream: str, *flags: object) -> Iterator[Process]:
    with running(IMAGO, "simulate", "--name", stream, *flags) as process:
        yield process


def simulated_model(folder: Path, decoder: str) -> Path:
    """Calibrates on about 60 trials of the simulated person, recorded once for each folder."""
    data, stream = folder / "first", stream_name()

    def recorded() -> bool:
        signal = json.loads(service.get("/v1/stations/default/signal"))
        return bool(signal["rate"] and signal["next"] / signal["rate"] > 60 * 7)

    if not data.exists():
        with (
            serve("--stream", stream, "--data", data) as service,
            simulate(stream, "--speed", 15, "--seed", 1),
        ):
            until(recorded)
    model = folder / f"{decoder}.imago"
    run("calibrate", *data.rglob("*.xdf"), "--decoder", decoder, "-o", model)
    return model
