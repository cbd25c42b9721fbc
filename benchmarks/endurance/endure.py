"""Plays hours of simulated EEG fast into the real service, among clients that come, go and stall.

Exits with 1 if the service's footprint grows or a healthy client misses a message. For Linux.
"""

import argparse
import asyncio
import contextlib
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import crowd
import footprint

ROOT = Path(__file__).resolve().parents[2]
IMAGO = str(ROOT / "imago")
STREAM = f"endurance-{os.getpid()}"
CLIENTS = 50
# More than the four that the decoding thread writes to itself, so that both paths are held to it.
HEALTHY_CLIENTS = 6
AMPLIFIER_RUNS = 24
PATIENCE_SECONDS = 120


@contextlib.contextmanager
def running(*arguments: str, java_options: str = "") -> Iterator["subprocess.Popen[str]"]:
    environment = {**os.environ, "JAVA_OPTS": java_options}
    with subprocess.Popen(
        [IMAGO, *arguments], stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


async def signal_hours(port: int) -> float:
    state = json.loads(await crowd.get(port, crowd.STATION))
    return float((state["decisions"] + state["skipped"]) * state["hop_s"] / 3600)


async def play_until(port: int, hours: float) -> None:
    played, progressed = 0.0, time.monotonic()
    while (now_played := await signal_hours(port)) < hours:
        if now_played > played:
            played, progressed = now_played, time.monotonic()
        if time.monotonic() - progressed > PATIENCE_SECONDS:
            sys.exit(f"The service stopped deciding after {played:.2f} hours.")
        await asyncio.sleep(0.5)


async def play(port: int, pid: int, hours: float, speed: float) -> list[footprint.Footprint]:
    """Every second amplifier is killed, and so vanishes without a word."""
    footprints = []
    for run in range(AMPLIFIER_RUNS):
        options = ("--name", STREAM, "--speed", str(speed), "--seed", str(run))
        with running("simulate", *options) as amplifier:
            await play_until(port, hours * (run + 1) / AMPLIFIER_RUNS)
            clients = json.loads(await crowd.get(port, crowd.STATION))["clients"]
            footprints.append(await asyncio.to_thread(footprint.measure, pid, clients))
            if run % 2:
                amplifier.kill()
            else:
                amplifier.terminate()
            await asyncio.to_thread(amplifier.wait)
        figures = ", ".join(f"{gauge.name} {value:.1f}" for gauge, value in footprints[-1].items())
        print(f"{await signal_hours(port):.2f} h: {figures}", file=sys.stderr)
    return footprints


async def endure(port: int, pid: int, hours: float, speed: float) -> bool:
    started = time.monotonic()
    healthy = [crowd.Healthy() for _ in range(HEALTHY_CLIENTS)]
    visits: Counter[str] = Counter()
    tasks = [asyncio.create_task(crowd.watch_console(port))]
    for index, client in enumerate(healthy):
        connection = await crowd.connect(port, websocket=index % 2 == 1)
        tasks.append(asyncio.create_task(client.listen(connection)))
    for seed in range(CLIENTS - HEALTHY_CLIENTS):
        tasks.append(asyncio.create_task(crowd.come_and_go(port, random.Random(seed), visits)))

    footprints = await play(port, pid, hours, speed)
    while (state := json.loads(await crowd.get(port, crowd.STATION)))["state"] != "signal-lost":
        await asyncio.sleep(1)
    await asyncio.sleep(2)

    minutes = (time.monotonic() - started) / 60
    print(f"{await signal_hours(port):.2f} hours of signal in {minutes:.0f} minutes.\n")
    flat = footprint.report(footprints)
    sent = crowd.Healthy(state["decisions"], state["commands"])
    print("\nSent:", sent, *healthy, f"Visits: {dict(visits)}", sep="\n")
    print(*re.findall(r"(?m)^imago_\w+_total.*", await crowd.get(port, "/metrics")), sep="\n")
    ended = [task for task in tasks if task.done()]
    for task in ended:
        print("A client ended early:", task.exception() or "the service closed its connection")
    return flat and not ended and all(client == sent for client in healthy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=8, help="of signal (default: 8)")
    parser.add_argument("--speed", type=float, default=30, help="times real time (default: 30)")
    arguments = parser.parse_args()
    os.environ["LSLAPICFG"] = str(ROOT / "testing" / "lsl_api.cfg")
    with tempfile.TemporaryDirectory(prefix="imago-endurance-") as data:
        demo = [IMAGO, "demo", "--port", "0", "--duration", "1", "--data", data]
        subprocess.run(demo, check=True, stdout=subprocess.DEVNULL)
        model = str(next(Path(data).rglob("*.imago")))
        serve = ["serve", "--port", "0", "--data", data, "--model", model, "--stream", STREAM]
        serve += ["--markers", f"{STREAM}-markers", "--adapt", "supervised", "--lsl-output"]
        with running(*serve, java_options=footprint.JAVA_OPTIONS) as service:
            address = re.search(r":(\d+)/", service.stdout.readline() if service.stdout else "")
            if address is None:
                sys.exit("The service did not start.")
            run = endure(int(address[1]), service.pid, arguments.hours, arguments.speed)
            passed = asyncio.run(run)
    print("Passed." if passed else "Failed.")
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
