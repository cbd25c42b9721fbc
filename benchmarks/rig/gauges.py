"""What a process uses, read from outside it on Linux."""

import os
import re
from pathlib import Path


def _status(pid: int, name: str) -> int:
    text = Path(f"/proc/{pid}/status").read_text(encoding="utf-8")
    return int(re.findall(rf"{name}:\s+(\d+)", text)[0])


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text(encoding="utf-8").rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def finished_processor_seconds() -> float:
    """Of all the children of this process that have ended."""
    return os.times().children_user + os.times().children_system


def resident_megabytes(pid: int) -> float:
    return _status(pid, "VmRSS") / 2**10


def threads(pid: int) -> int:
    return _status(pid, "Threads")


def handles(pid: int) -> int:
    return len(list(Path(f"/proc/{pid}/fd").iterdir()))
