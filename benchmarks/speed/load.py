"""Many stations, many clients, and a service that has fallen behind."""

import os
import re
import resource
import selectors
import signal
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from . import jvm
from .peers import Workload
from .report import table
from .rig import Amplifier, Client, serve, sleep_until

WORKLOAD = "mdm-22"
CASES = ((32, 4), (64, 4), (128, 4), (1, 1000), (1, 2000))
SETTLING_HOPS = 64
MEASURED_HOPS = 200
BUDGET_SECONDS = 0.02
SAMPLE = re.compile(rb'"sample":(\d+)')


@dataclass
class Audience:
    """Reads every client on one thread, and keeps the delay of each measured decision."""

    selector: selectors.BaseSelector
    delays: list[float] = field(default_factory=list)
    marked_late: int = 0

    def listen_until(self, moment: float) -> None:
        while True:
            for key, _ in self.selector.select(max(0, moment - time.perf_counter())):
                self._read(*key.data)
            if time.perf_counter() >= moment:
                return

    def _read(self, client: Client, amplifier: Amplifier) -> None:
        for line in client.lines():
            found = SAMPLE.search(line)
            hop = int(found[1]) // amplifier.hop if found else 0
            if hop > len(amplifier.pushed):
                raise RuntimeError(f"a decision after only {len(amplifier.pushed)} hops: {line!r}")
            if hop > SETTLING_HOPS:
                self.delays.append(client.read_at - amplifier.pushed[hop - 1])
                self.marked_late += b'"late":true' in line


def _cpu_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text(encoding="utf-8").rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _resident_megabytes(process: int) -> float:
    pages = Path(f"/proc/{process}/statm").read_text(encoding="utf-8").split()[1]
    return int(pages) * resource.getpagesize() / 2**20


def _run(stations: int, clients: int) -> list[object]:
    work = Workload(WORKLOAD)
    streams = {f"bed-{i}" if i else "default": Amplifier(work) for i in range(stations)}
    with ExitStack() as stack:
        process, port = serve(stack, WORKLOAD, streams)
        audience = Audience(stack.enter_context(selectors.DefaultSelector()))
        for station, amplifier in streams.items():
            amplifier.await_reader()
            for _ in range(clients):
                client = stack.enter_context(closing(Client(port)))
                client.subscribe(station)
                client.socket.setblocking(False)
                audience.selector.register(client.socket, selectors.EVENT_READ, (client, amplifier))
        due = time.perf_counter()
        for hop in range(SETTLING_HOPS + MEASURED_HOPS):
            if hop == SETTLING_HOPS:
                begun, used = time.perf_counter(), _cpu_seconds(process)
            for amplifier in streams.values():
                amplifier.push()
                audience.listen_until(due := due + amplifier.hop_seconds / stations)
        cores = (_cpu_seconds(process) - used) / (time.perf_counter() - begun)
        audience.listen_until(time.perf_counter() + 0.2)
        memory = _resident_megabytes(process)
    expected = stations * clients * MEASURED_HOPS
    missing = expected - len(audience.delays)
    delays = np.array(audience.delays or [np.inf])
    return [
        stations,
        stations * clients,
        f"{(audience.marked_late + missing) / expected:.2%}",
        f"{(np.sum(delays > BUDGET_SECONDS) + missing) / expected:.2%}",
        *(f"{1e3 * value:.1f}" for value in np.percentile(delays, [50, 99])),
        f"{cores:.2f}",
        f"{memory:.0f}",
    ]


def capacity() -> str:
    jvm.prepare(WORKLOAD)
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    head = ["stations", "clients", "late or skipped", "not read in 20 ms", "median ms", "99% ms"]
    return table([*head, "cores", "resident MB"], [_run(*case) for case in CASES])


def overload() -> str:
    """Freezes the service while samples keep coming, and watches how it catches up."""
    jvm.prepare(WORKLOAD)
    amplifier = Amplifier(Workload(WORKLOAD))
    rows = []
    with ExitStack() as stack:
        process, port = serve(stack, WORKLOAD, {"default": amplifier})
        client = stack.enter_context(closing(Client(port)))
        amplifier.await_reader()

        def play(hops: int) -> int:
            due = time.perf_counter()
            for _ in range(hops):
                sleep_until(due := due + amplifier.hop_seconds)
                amplifier.push()
            return len(amplifier.pushed) * amplifier.hop

        for hops in (8, 32, 80):
            client.until(play(32))
            os.kill(process, signal.SIGSTOP)
            try:
                newest = play(hops)
            finally:
                thawed = time.perf_counter()
                os.kill(process, signal.SIGCONT)
            kinds = [message["type"] for message in client.until(newest)]
            waited = f"{1e3 * (client.read_at - thawed):.1f}"
            rows.append([hops, kinds.count("decision"), kinds.count("command"), waited])
    return table(["windows behind", "decisions sent", "commands", "ms to the newest"], rows)
