"""Runs `imago` commands as a user would, with all LSL traffic kept on this machine."""

import json
import os
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {**os.environ, "LSLAPICFG": str(ROOT / "testing" / "lsl_api.cfg")}
PATIENCE_SECONDS = 120

Message = dict[str, Any]


def run(*arguments: object) -> str:
    """Runs a command to its end and returns what it printed."""
    command = [str(ROOT / "imago"), *map(str, arguments)]
    return subprocess.check_output(command, env=ENVIRONMENT, text=True)


@contextmanager
def running(*arguments: object) -> Iterator[subprocess.Popen[str]]:
    """A command that runs until the block ends, and then gets SIGTERM."""
    command = [str(ROOT / "imago"), *map(str, arguments)]
    quiet = {"IMAGO_LOG": "error", **ENVIRONMENT}
    with subprocess.Popen(command, env=quiet, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def port_of(service: subprocess.Popen[str]) -> int:
    """The HTTP port, from the console's address that `serve` prints first."""
    assert service.stdout is not None
    return int(service.stdout.readline().strip().rstrip("/").rsplit(":", 1)[1])


def state(port: int, station: str = "default") -> Message:
    with urllib.request.urlopen(f"http://127.0.0.1:{port}/v1/stations/{station}") as reply:
        found: Message = json.load(reply)
    return found


def until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the service never got there")
        time.sleep(0.2)


def messages(port: int, station: str = "default") -> Iterator[Message]:
    """A station's messages over TCP, until the service is gone."""
    with socket.create_connection(("127.0.0.1", port + 1), PATIENCE_SECONDS) as client:
        if station != "default":
            client.sendall(json.dumps({"type": "subscribe", "station": station}).encode() + b"\n")
        try:
            for line in client.makefile(encoding="utf-8"):
                if line.endswith("\n"):
                    yield json.loads(line)
        except ConnectionResetError:
            return


def stream_name(purpose: str) -> str:
    return f"{purpose}-{os.getpid()}"


def simulated_model(folder: Path, decoder: str) -> Path:
    """Records about 60 trials of the simulated person through `serve`, and calibrates on them."""
    name = stream_name("calibration")
    with running("serve", "--stream", name, "--port", 0, "--data", folder / "first") as service:
        port = port_of(service)
        with running("simulate", "--name", name, "--speed", 15, "--seed", 1):
            until(lambda: seconds_of_signal(port) > 60 * 7)
    model = folder / f"{decoder}.imago"
    run("calibrate", *(folder / "first").rglob("*.xdf"), "--decoder", decoder, "-o", model)
    return model


def seconds_of_signal(port: int) -> float:
    address = f"http://127.0.0.1:{port}/v1/stations/default/signal"
    with urllib.request.urlopen(address) as reply:
        signal = json.load(reply)
    return float(signal["next"] / signal["rate"]) if signal["rate"] else 0.0
