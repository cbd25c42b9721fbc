"""From the launch of `imago serve` to its first decisions, on a stream that is already sending."""

import itertools
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..rig import jvm
from ..rig.report import table
from ..rig.service import LOG, PATIENCE_SECONDS, Message, serve
from ..rig.streams import Amplifier
from .workload import Workload, prepare

JAVA_STARTS = 7
FIRST_DECISIONS = 100


@contextmanager
def _sending(work: Workload) -> Iterator[str]:
    amplifier = Amplifier(work.signal, work.rate)
    stop = threading.Event()

    def send() -> None:
        due = time.perf_counter()
        while not stop.wait((due := due + amplifier.hop_seconds) - time.perf_counter()):
            amplifier.push()

    sender = threading.Thread(target=send)
    sender.start()
    try:
        yield amplifier.name
    finally:
        stop.set()
        sender.join()


def _java_start() -> float:
    start = time.perf_counter()
    subprocess.run([jvm.JAVA, "-version"], check=True, capture_output=True)
    return time.perf_counter() - start


def _launch(work: Workload, stream: str, count: int) -> tuple[float, float, list[Message]]:
    """The seconds to the first decision and to the first that may fire, and so many from there."""
    launched = time.perf_counter()
    times = []
    with serve("--model", work.model, "--stream", stream) as service:
        decisions = (each for each in service.messages() if each["type"] == "decision")
        for decision in decisions:
            times.append(time.perf_counter() - launched)
            if decision["quality"] == "ok":
                return times[0], times[-1], [decision, *itertools.islice(decisions, count - 1)]
            if times[-1] > PATIENCE_SECONDS:
                break
    raise RuntimeError(f"{work.name} never began to decode; see {LOG}")


def launches(workloads: Sequence[str] = ("auto-22", "mdm-22", "auto-64"), rounds: int = 3) -> str:
    """A workload is a decoder and 22 or 64 channels. Times are the medians of the rounds."""
    prepare(*workloads)
    rows = []
    for name in workloads:
        work = Workload(name)
        starts, times = [], []
        with _sending(work) as stream:
            for count in [1] * (rounds - 1) + [FIRST_DECISIONS]:
                starts += [_java_start() for _ in range(JAVA_STARTS)]
                *seconds, decisions = _launch(work, stream, count)
                times.append(seconds)
        unit = statistics.median(starts)
        medians = map(statistics.median, zip(*times, strict=True))
        rows.append(
            [
                f"`{name.rpartition('-')[0]}`",
                work.channels,
                f"{1e3 * unit:.0f}",
                *(cell for each in medians for cell in (f"{each:.1f}", f"{each / unit:.0f}")),
                sum(decision["late"] for decision in decisions),
                f"{max(decision['latency_us'] for decision in decisions) / 1e3:.1f}",
            ]
        )
    spans = ["first decision s", "in starts", "first `ok` s", "in starts"]
    return table(["decoder", "channels", "`java -version` ms", *spans, "late", "slowest ms"], rows)
