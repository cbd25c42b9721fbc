"""What a Java process holds, read from outside it on Linux, and whether that grows."""

import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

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


def measure(pid: int, clients: int) -> Footprint:
    handles = len(list(Path(f"/proc/{pid}/fd").iterdir()))
    # The histogram collects first, and its last line is the total of what is alive.
    histogram = subprocess.check_output(["jcmd", str(pid), "GC.class_histogram"], text=True)
    status = dict(re.findall(r"(\w+):\s+(\d+)", Path(f"/proc/{pid}/status").read_text()))
    return {
        HEAP: int(histogram.split()[-1]) / 2**20,
        NATIVE: int(status["VmRSS"]) / 2**10 - HEAP_MB,
        THREADS: int(status["Threads"]),
        HANDLES: handles - clients,
    }


def report(footprints: list[Footprint]) -> bool:
    """Print the medians by quarter. The first quarter, in which the JIT works, is not judged."""
    count = len(footprints)
    quarters = [footprints[count * i // 4 : count * (i + 1) // 4] for i in range(4)]
    print("| | 1st quarter | 2nd | 3rd | 4th | allowed growth, 2nd to 4th |")
    print("|---|---|---|---|---|---|")
    flat = True
    for gauge in footprints[0]:
        medians = [statistics.median(each[gauge] for each in quarter) for quarter in quarters]
        cells = " | ".join(f"{round(median, 1):g}" for median in medians)
        print(f"| {gauge.name} | {cells} | {gauge.allowed_growth:g} |")
        flat &= medians[3] - medians[1] <= gauge.allowed_growth
    return flat
