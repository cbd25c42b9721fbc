"""Stations of one service, each with its own amplifier and its clients, driven from one thread."""

import re
import selectors
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import numpy as np

from ..rig import gauges
from ..rig.service import LOG, PATIENCE_SECONDS, Service, serve
from ..rig.streams import Amplifier, Client, make_room
from .workload import Workload

BUDGET_SECONDS = 0.02
SETTLING_SECONDS = 4
# Time for the last measured decisions to be read.
DRAINING_SECONDS = 2
# Far cheaper than parsing every message.
STAMP = re.compile(rb'"type":"decision".*?"time":([-+.\dE]+)')


@dataclass(frozen=True)
class Stretch:
    """What a stretch of time gave. A decision counts once for each of its clients."""

    due: int
    marked_late: int
    delays: list[float]
    pace: float
    cores: float
    megabytes: float

    @property
    def late_or_skipped(self) -> int:
        return self.marked_late + self.due - len(self.delays)

    @property
    def not_read_in_time(self) -> int:
        return self.due - sum(delay <= BUDGET_SECONDS for delay in self.delays)

    def milliseconds(self, *percentiles: float) -> list[str]:
        return [f"{1e3 * each:.1f}" for each in np.percentile(self.delays or np.nan, percentiles)]


class Ward:
    """Pushes to the amplifiers in turn, evenly over each hop, and reads all clients meanwhile."""

    def __init__(self, service: Service, clients: list[Client]) -> None:
        self.service = service
        self._clients = clients
        self._amplifiers = list(dict.fromkeys(client.amplifier for client in clients))
        self._selector = selectors.DefaultSelector()
        for client in clients:
            self._selector.register(client.socket, selectors.EVENT_READ, client)
        self._due = time.perf_counter()
        self._decoding: set[Client] = set()
        self._measured = range(0)
        self._delays: list[float] = []
        self._marked_late = 0

    def play_until(self, done: Callable[[], bool], patience: float = 2 * PATIENCE_SECONDS) -> None:
        deadline = time.monotonic() + patience
        while not done():
            if time.monotonic() > deadline:
                raise RuntimeError(f"the stations never got there; see {LOG}")
            for amplifier in self._amplifiers:
                amplifier.push()
                self._due += amplifier.hop_seconds / len(self._amplifiers)
                self._listen()

    def settle(self) -> None:
        self.play_until(lambda: len(self._decoding) == len(self._clients), PATIENCE_SECONDS)
        self.play_until(after(SETTLING_SECONDS))

    def measure_until(self, done: Callable[[], bool]) -> Stretch:
        pid, sample = self.service.process.pid, self._amplifiers[0]
        first = len(sample.pushed)
        self._measured, self._delays, self._marked_late = range(first, 2**31), [], 0
        begun, used = time.perf_counter(), gauges.processor_seconds(pid)
        self.play_until(done)
        seconds, used = time.perf_counter() - begun, gauges.processor_seconds(pid) - used
        self._measured = range(first, len(sample.pushed))
        self.play_until(after(DRAINING_SECONDS))
        return Stretch(
            due=len(self._measured) * len(self._clients),
            marked_late=self._marked_late,
            delays=self._delays,
            pace=len(self._measured) * sample.hop_seconds / seconds,
            cores=used / seconds,
            megabytes=gauges.resident_megabytes(pid),
        )

    def _listen(self) -> None:
        while True:
            for key, _ in self._selector.select(max(0, self._due - time.perf_counter())):
                self._read(key.data)
            if time.perf_counter() >= self._due:
                return

    def _read(self, client: Client) -> None:
        for line in client.lines():
            if not (stamp := STAMP.search(line)):
                continue
            if b'"quality":"ok"' in line:
                self._decoding.add(client)
            if (hop := client.amplifier.hop_at(float(stamp[1]))) in self._measured:
                self._delays.append(client.read_at - client.amplifier.pushed[hop])
                self._marked_late += b'"late":true' in line


def after(seconds: float) -> Callable[[], bool]:
    end = time.monotonic() + seconds
    return lambda: time.monotonic() > end


@contextmanager
def open_ward(
    work: Workload,
    stations: int,
    clients: int,
    others: Mapping[str, Mapping[str, object]] = {},
) -> Iterator[Ward]:
    """The stations have settled when the block begins. `others` are further stations' settings."""
    make_room(stations)
    beds = {f"bed-{i}": Amplifier(work.signal, work.rate) for i in range(stations)}
    settings = {bed: {"stream": each.name, "model": work.model} for bed, each in beds.items()}
    with ExitStack() as stack:
        service = stack.enter_context(serve(stations={**settings, **others}))
        audience = [
            Client(stack.enter_context(service.connect(bed)), amplifier)
            for bed, amplifier in beds.items()
            for _ in range(clients)
        ]
        ward = Ward(service, audience)
        ward.settle()
        yield ward
