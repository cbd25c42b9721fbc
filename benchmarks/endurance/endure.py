"""Plays hours of simulated EEG fast into the real service, among clients that come, go and stall.

It fails if the service's footprint grows or a healthy client misses a message. For Linux.
"""

import asyncio
import random
import re
import sys
import time
from collections import Counter

from ..rig.report import Shortfall, table
from ..rig.service import LOG, PATIENCE_SECONDS, Service, serve, simulate, stream_name
from . import crowd, footprint

CLIENTS = 50
# More than the four that the decoding thread writes to itself, so that both paths are held to it.
HEALTHY_CLIENTS = 6
# Each comes back in turn, to their own model and checkpoint.
PEOPLE = 6
HOP_SECONDS = 16 / 250


async def totals(service: Service) -> Counter[str]:
    """The counters of /metrics, by their names without `imago_` and `_total`."""
    text = await asyncio.to_thread(service.get, "/metrics")
    found: Counter[str] = Counter()
    for name, value in re.findall(r"(?m)^imago_(\w+)_total\S* (\S+)", text):
        found[name] += round(float(value))
    return found


async def signal_minutes(service: Service) -> float:
    counts = await totals(service)
    return (counts["decisions"] + counts["skipped_windows"]) * HOP_SECONDS / 60


async def play_for(service: Service, minutes: float) -> None:
    played, progressed = await signal_minutes(service), time.monotonic()
    end = played + minutes
    while (now_played := await signal_minutes(service)) < end:
        if now_played > played:
            played, progressed = now_played, time.monotonic()
        if time.monotonic() - progressed > PATIENCE_SECONDS:
            raise RuntimeError(f"the service stopped deciding at minute {played:.0f}; see {LOG}")
        await asyncio.sleep(0.5)


async def play(
    service: Service, stream: str, sessions: int, minutes: float, speed: float
) -> list[footprint.Footprint]:
    """A person and an amplifier for each session. Every second amplifier vanishes unannounced."""
    footprints = []
    for session in range(sessions):
        person = f"P{session % PEOPLE}"
        await asyncio.to_thread(service.post, "select-person", person=person)
        with simulate(stream, "--speed", speed, "--person", person, "--seed", session) as amplifier:
            await play_for(service, minutes)
            running = await asyncio.to_thread(footprint.measure, service)
            if session % 2:
                amplifier.kill()
            else:
                amplifier.terminate()
            await asyncio.to_thread(amplifier.wait)
        heap = await asyncio.to_thread(footprint.live_megabytes, service)
        footprints.append({footprint.HEAP: heap, **running})
        figures = ", ".join(f"{gauge.name} {value:.1f}" for gauge, value in footprints[-1].items())
        print(f"session {session + 1} of {sessions}: {figures}", file=sys.stderr)
    return footprints


async def among_clients(
    service: Service, stream: str, sessions: int, minutes: float, speed: float
) -> str:
    started = time.monotonic()
    healthy = [crowd.Healthy() for _ in range(HEALTHY_CLIENTS)]
    visits: Counter[str] = Counter()
    tasks = [asyncio.create_task(crowd.watch_console(service))]
    for index, client in enumerate(healthy):
        connection = await crowd.connect(service.port, websocket=index % 2 == 1)
        tasks.append(asyncio.create_task(client.listen(connection)))
    for seed in range(CLIENTS - HEALTHY_CLIENTS):
        visitor = crowd.come_and_go(service.port, random.Random(seed), visits)
        tasks.append(asyncio.create_task(visitor))

    footprints = await play(service, stream, sessions, minutes, speed)
    last = -1
    while (counts := await totals(service))["decisions"] != last:
        last = counts["decisions"]
        await asyncio.sleep(3)

    faults = footprint.growth(footprints)
    sent = crowd.Healthy(counts["decisions"], counts["commands"])
    faults += [f"a healthy client got {client}" for client in healthy if client != sent]
    faults += [f"a client ended early: {task.exception()}" for task in tasks if task.done()]
    hours, took = await signal_minutes(service) / 60, (time.monotonic() - started) / 60
    rows = {
        "hours of signal; sessions; minutes taken": (f"{hours:.1f}", sessions, f"{took:.0f}"),
        "decisions and commands sent": (sent.decisions, sent.commands),
        "late decisions; windows skipped to catch up; lost samples": tuple(
            counts[name] for name in ("late_decisions", "skipped_windows", "lost_samples")
        ),
        "visits of the other clients; those that stalled; those cut off": (
            visits.total(),
            visits["stalled"],
            counts["stalled_clients"],
        ),
        "growth, or a message that a healthy client missed": faults or ["none"],
    }
    outcome = table(["", ""], [[name, "; ".join(map(str, row))] for name, row in rows.items()])
    text = f"{footprint.quarters_table(footprints)}\n\n{outcome}"
    if faults:
        raise Shortfall(text)
    return text


def endure(
    hours: float = 8.0, minutes_each: float = 20.0, speed: float = 30.0, refit: str = "auto"
) -> str:
    """Plays so many hours of signal at this speed; the person changes after so many minutes."""
    sessions = round(60 * hours / minutes_each)
    if sessions < 4:
        raise RuntimeError(f"it takes a session for each quarter, and these give {sessions}")
    stream = stream_name()
    flags = ["--model", "starter", "--adapt", "supervised", "--refit", refit, "--lsl-output"]
    flags += ["--stream", stream, "--markers", f"{stream}-markers"]
    with serve(*flags, java_options=footprint.JAVA_OPTIONS) as service:
        return asyncio.run(among_clients(service, stream, sessions, minutes_each, speed))
