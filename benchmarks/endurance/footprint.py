"""What a Java process holds, read from outside it on Linux, and whether that grows."""

import statistics
import subprocess
from dataclasses import dataclass

from ..rig import gauges
from ..rig.report import table
from ..rig.service import Service

HEAP_MB = 256
# The whole heap is resident from the start, so the rest of the resident set is native memory.
# Unless it compacts, the serial collector leaves dead objects that would be counted as alive.
JAVA_OPTIONS = f"-Xms{HEAP_MB}m -Xmx{HEAP_MB}m -XX:+AlwaysPreTouch -XX:MarkSweepDeadRatio=0"


@dataclass(frozen=True)
class Gauge:
    name: str
    allowed_growth: float


HEAP = Gauge("heap after a collection, MB", 2)
NATIVE = Gauge("native memory, MB", 10)
THREADS = Gauge("threads", 2)
HANDLES = Gauge("file handles, less one a client", 3)

Footprint = dict[Gauge, float]


def live_megabytes(service: Service) -> float:
    """Java skips the collection while a checkpoint is compressed, so no signal should be coming."""
    # The histogram collects first, and its last line is the total of what is alive.
    command = ["jcmd", str(service.process.pid), "GC.class_histogram"]
    return min(int(subprocess.check_output(command).split()[-1]) for _ in range(3)) / 2**20


def measure(service: Service) -> Footprint:
    """All but the heap."""
    pid = service.process.pid
    handles = gauges.handles(pid) - service.state()["clients"]
    return {
        NATIVE: gauges.resident_megabytes(pid) - HEAP_MB,
        THREADS: gauges.threads(pid),
        HANDLES: handles,
    }


def _medians(footprints: list[Footprint]) -> dict[Gauge, list[float]]:
    count = len(footprints)
    quarters = [footprints[count * i // 4 : count * (i + 1) // 4] for i in range(4)]
    return {
        gauge: [statistics.median(each[gauge] for each in quarter) for quarter in quarters]
        for gauge in footprints[0]
    }


def growth(footprints: list[Footprint]) -> list[str]:
    """The gauges that grew. The first quarter, in which the JIT works, is not judged."""
    medians = _medians(footprints).items()
    return [gauge.name for gauge, each in medians if each[3] - each[1] > gauge.allowed_growth]


def quarters_table(footprints: list[Footprint]) -> str:
    rows = [
        [gauge.name, *(f"{round(each, 1):g}" for each in medians), f"over {gauge.allowed_growth:g}"]
        for gauge, medians in _medians(footprints).items()
    ]
    head = ["", "1st", "2nd", "3rd", "4th", "growth from 2nd to 4th that fails the run"]
    return table(head, rows)
