"""Opens one hour of 64 channels at 1000 Hz in each format, in a heap that barely holds it.

Usage: python benchmarks/formats/one_hour.py [--heap 1100m] [FORMAT...]
It needs NumPy and 2 GB of temporary disk space. The signal is one second of noise, repeated.
"""

import argparse
import json
import os
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from itertools import repeat
from pathlib import Path

import numpy as np

CHANNELS, RATE, SECONDS = 64, 1000, 3600
FRAMES = np.random.default_rng(1).integers(-2000, 2000, size=(RATE, CHANNELS)).astype("<i2")
LABELS = [f"E{i + 1}" for i in range(CHANNELS)]
LAUNCHER = Path(__file__).resolve().parents[2] / "imago"


def save(path: Path, head: bytes, seconds: Iterable[bytes], tail: bytes = b"") -> Path:
    with path.open("wb") as file:
        file.write(head)
        file.writelines(seconds)
        file.write(tail)
    return path


def field(value: object, width: int, times: int = 1) -> bytes:
    return str(value).encode().ljust(width) * times


def signal_names() -> bytes:
    return b"".join(field(label, 16) for label in LABELS) + field("", 80, CHANNELS)


def edf(folder: Path) -> Path:
    head = field(0, 184) + field(256 * (CHANNELS + 1), 52) + field(SECONDS, 8) + field(1, 8)
    head += field(CHANNELS, 4) + signal_names()
    head += b"".join(field(value, 8, CHANNELS) for value in ["uV", -3000, 3000, -3000, 3000])
    head += field("", 80, CHANNELS) + field(RATE, 8, CHANNELS) + field("", 32, CHANNELS)
    return save(folder / "a.edf", head, repeat(FRAMES.T.tobytes(), SECONDS))


def gdf(folder: Path) -> Path:
    head = field("GDF 1.25", 184) + struct.pack("<q44x", 256 * (CHANNELS + 1))
    head += struct.pack("<qIII", RATE * SECONDS, 1, RATE, CHANNELS)
    ranges = np.repeat([-3000, 3000], CHANNELS)
    head += signal_names() + field("uV", 8, CHANNELS)
    head += ranges.astype("<f8").tobytes() + ranges.astype("<i8").tobytes()
    head += field("", 80, CHANNELS) + np.repeat([1, 3], CHANNELS).astype("<i4").tobytes()
    return save(folder / "a.gdf", head + bytes(32 * CHANNELS), repeat(FRAMES.tobytes(), SECONDS))


def xdf(folder: Path) -> Path:
    def chunk(tag: int, content: bytes) -> bytes:
        return struct.pack("<BIHI", 4, len(content) + 6, tag, 1) + content

    def second(start: int) -> bytes:
        samples = np.zeros(RATE, [("flag", "u1"), ("time", "<f8"), ("values", "<f4", CHANNELS)])
        samples["flag"], samples["values"] = 8, FRAMES
        samples["time"] = start + np.arange(RATE) / RATE
        return chunk(3, struct.pack("<BI", 4, RATE) + samples.tobytes())

    info = (
        f"<info><name>amp</name><type>EEG</type><channel_count>{CHANNELS}</channel_count>"
        f"<nominal_srate>{RATE}</nominal_srate><channel_format>float32</channel_format></info>"
    )
    head = b"XDF:" + chunk(2, info.encode())
    # The last chunk is cut, which costs the reader the most memory.
    return save(folder / "a.xdf", head, map(second, range(SECONDS)), second(SECONDS)[:280])


def brainvision(folder: Path, kind: str = "BINARY", second: bytes = FRAMES.tobytes()) -> Path:
    header = (
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"
        f"DataFormat={kind}\nNumberOfChannels={CHANNELS}\nSamplingInterval={1e6 / RATE}\n"
    )
    save(folder / "a.eeg", b"", repeat(second, SECONDS))
    return save(folder / "a.vhdr", header.encode(), [])


def brainvision_text(folder: Path) -> Path:
    lines = "".join(" ".join(map(str, frame)) + "\n" for frame in FRAMES)
    return brainvision(folder, "ASCII", lines.encode())


def cnt(folder: Path) -> Path:
    head = bytearray(b"Version 3.0".ljust(900, b"\0"))
    head += b"".join(struct.pack("<59sf8xf", label.encode(), 204.8, 1) for label in LABELS)
    second = FRAMES.astype("<i4").tobytes()
    struct.pack_into("<H4xH", head, 370, CHANNELS, RATE)
    struct.pack_into("<I", head, 886, len(head) + len(second) * SECONDS)
    return save(folder / "a.cnt", bytes(head), repeat(second, SECONDS), b"\2" + bytes(8))


def curry(folder: Path) -> Path:
    parameters = (
        f"DATA_PARAMETERS START\nDataFormat = 6\nNumChannels = {CHANNELS}\nSampleFreqHz = {RATE}\n"
        f"DEVICE_PARAMETERS START\nDataUnit = uV\nNumChanThisGroup = {CHANNELS}\n"
    )
    save(folder / "a.cdt.dpa", parameters.encode(), [])
    return save(folder / "a.cdt", b"", repeat(FRAMES.astype("<f4").tobytes(), SECONDS))


def csv(folder: Path) -> Path:
    rows = [",".join(f"{value:.1f}" for value in frame) for frame in FRAMES]
    seconds = (
        "".join(f"{start + i / RATE:.3f},{row}\n" for i, row in enumerate(rows)).encode()
        for start in range(SECONDS)
    )
    return save(folder / "a.csv", ",".join(["time", *LABELS]).encode() + b"\n", seconds)


WRITERS: dict[str, Callable[[Path], Path]] = {
    write.__name__: write
    for write in [edf, gdf, xdf, brainvision, brainvision_text, cnt, curry, csv]
}


def processor_seconds() -> float:
    return os.times().children_user + os.times().children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--heap", default="1100m")
    parser.add_argument("formats", nargs="*", default=list(WRITERS))
    arguments = parser.parse_args()
    environment = {**os.environ, "JAVA_OPTS": f"-Xmx{arguments.heap}"}
    subprocess.run([LAUNCHER, "--version"], check=True)
    for name in arguments.formats:
        with tempfile.TemporaryDirectory() as folder:
            path = WRITERS[name](Path(folder))
            size = sum(file.stat().st_size for file in path.parent.iterdir())
            start = processor_seconds()
            output = subprocess.check_output([LAUNCHER, "inspect", "--json", path], env=environment)
            seconds = processor_seconds() - start
        found = json.loads(output)
        deviations = [channel["std"] for channel in found["channels"]]
        assert found["samples"] >= RATE * SECONDS
        assert np.allclose(deviations, FRAMES.std(axis=0), rtol=1e-4)
        print(f"{name:17}{size / 1e6:6.0f} MB {seconds:6.1f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
