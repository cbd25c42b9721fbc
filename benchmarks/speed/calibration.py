"""Times `imago calibrate` with the default decoder, from the launcher to the written model.

The last case is a simulated hour of 64 channels at 1000 Hz, under a heap of 2 GB.
"""

import json
import time
from pathlib import Path

import numpy as np

from .. import RECORDINGS
from ..rig import service
from ..rig.gauges import finished_processor_seconds
from ..rig.report import table

CHANNELS = 64
RATE_HZ = 1000
SECONDS = 3600
TRIAL_SECONDS = 8
ANNOTATION_BYTES = 64


def edf_header() -> bytes:
    """An EDF+ header for records of 1 s, in steps of 0.1 uV, with one annotation signal."""
    count = CHANNELS + 1
    fields: list[tuple[object, int]] = [
        ("0", 8),
        ("X X X X", 80),
        ("Startdate X X X X", 80),
        ("01.01.2600.00.00", 16),
        (256 * (count + 1), 8),
        ("EDF+C", 44),
        (SECONDS, 8),
        (1, 8),
        (count, 4),
    ]
    fields += [(f"Ch{i + 1}", 16) for i in range(CHANNELS)] + [("EDF Annotations", 16)]
    for value, width in [("", 80), ("uV", 8), (-3276.8, 8), (3276.7, 8), (-32768, 8), (32767, 8)]:
        fields += [(value, width)] * count
    fields += [("", 80)] * count + [(RATE_HZ, 8)] * CHANNELS + [(ANNOTATION_BYTES // 2, 8)]
    fields += [("", 32)] * count
    return "".join(str(value).ljust(width) for value, width in fields).encode("ascii")


def write_hour(file: Path) -> None:
    """Mixed noise, in which each class weakens one source for 4 s of every 8."""
    random = np.random.default_rng(1)
    mixing = np.eye(CHANNELS) + random.normal(0, 0.1, (CHANNELS, CHANNELS))
    labels = random.integers(0, 2, SECONDS // TRIAL_SECONDS)
    with file.open("wb") as out:
        out.write(edf_header())
        for second in range(SECONDS):
            trial, phase = divmod(second, TRIAL_SECONDS)
            sources = random.normal(0, 200, (CHANNELS, RATE_HZ))
            if 3 <= phase < 7:
                sources[labels[trial]] *= 0.7
            notes = f"+{second}\x14\x14\x00"
            if phase == 3:
                notes += f"+{second}\x154\x14{769 + labels[trial]}\x14\x00"
            out.write((mixing @ sources).astype("<i2").tobytes())
            out.write(notes.encode("ascii").ljust(ANNOTATION_BYTES, b"\0"))


def measure(name: str, folder: Path, *arguments: object) -> list[object]:
    output = ["-o", folder / "model.imago", "--json"]
    wall, processor = time.perf_counter(), finished_processor_seconds()
    result = json.loads(service.run("calibrate", *arguments, *output, java_options="-Xmx2g"))
    seconds = (finished_processor_seconds() - processor, time.perf_counter() - wall)
    return [name, result["trials"], len(result["channels"]), *(f"{each:.0f} s" for each in seconds)]


def times(recordings: Path = RECORDINGS, skip_hour: bool = False) -> str:
    left_right = sorted(recordings.glob("left-right/calibration-*.edf"))
    runs = [recordings / f"physionet/S001R{run:02}.edf" for run in (3, 4, 7, 8)]
    hands = ["--classes", "left=T1,right=T2"]
    with service.scratch() as folder:
        rows = [
            measure("`left-right`, four runs at 512 Hz", folder, *left_right),
            measure("PhysioNet S001, four runs at 160 Hz", folder, *runs, *hands),
        ]
        if not skip_hour:
            write_hour(folder / "hour.edf")
            rows.append(measure("one simulated hour at 1000 Hz", folder, folder / "hour.edf"))
    return table(["data", "trials", "channels", "processor time", "elapsed"], rows)
