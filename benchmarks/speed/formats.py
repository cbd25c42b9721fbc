"""Opens one hour of 64 channels at 1000 Hz in each format, in a heap that barely holds it.

It also opens a tenth of that, and gives how many times the processor time the whole takes, after
what a file of one second takes is subtracted from both.

It needs NumPy, h5py and 3 GB of temporary disk space. The signal is one second of noise, repeated.
"""

import gzip
import json
import struct
import zlib
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, repeat
from pathlib import Path

import h5py
import numpy as np

from ..rig import service
from ..rig.gauges import finished_processor_seconds
from ..rig.report import ratio, table

CHANNELS, RATE = 64, 1000
FRAMES = np.random.default_rng(1).integers(-2000, 2000, size=(RATE, CHANNELS)).astype("<i2")
LABELS = [f"E{i + 1}" for i in range(CHANNELS)]


def save(path: Path, head: bytes, parts: Iterable[bytes], tail: bytes = b"") -> Path:
    with path.open("wb") as file:
        file.write(head)
        file.writelines(parts)
        file.write(tail)
    return path


def field(value: object, width: int, times: int = 1) -> bytes:
    return str(value).encode().ljust(width) * times


def signal_names() -> bytes:
    return b"".join(field(label, 16) for label in LABELS) + field("", 80, CHANNELS)


def edf(folder: Path, seconds: int) -> Path:
    head = field(0, 184) + field(256 * (CHANNELS + 1), 52) + field(seconds, 8) + field(1, 8)
    head += field(CHANNELS, 4) + signal_names()
    head += b"".join(field(value, 8, CHANNELS) for value in ["uV", -3000, 3000, -3000, 3000])
    head += field("", 80, CHANNELS) + field(RATE, 8, CHANNELS) + field("", 32, CHANNELS)
    return save(folder / "a.edf", head, repeat(FRAMES.T.tobytes(), seconds))


def gdf(folder: Path, seconds: int) -> Path:
    head = field("GDF 1.25", 184) + struct.pack("<q44x", 256 * (CHANNELS + 1))
    head += struct.pack("<qIII", RATE * seconds, 1, RATE, CHANNELS)
    ranges = np.repeat([-3000, 3000], CHANNELS)
    head += signal_names() + field("uV", 8, CHANNELS)
    head += ranges.astype("<f8").tobytes() + ranges.astype("<i8").tobytes()
    head += field("", 80, CHANNELS) + np.repeat([1, 3], CHANNELS).astype("<i4").tobytes()
    return save(folder / "a.gdf", head + bytes(32 * CHANNELS), repeat(FRAMES.tobytes(), seconds))


def xdf(folder: Path, seconds: int) -> Path:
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
    return save(folder / "a.xdf", head, map(second, range(seconds)), second(seconds)[:280])


def brainvision(
    folder: Path, seconds: int, kind: str = "BINARY", second: bytes = FRAMES.tobytes()
) -> Path:
    header = (
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"
        f"DataFormat={kind}\nNumberOfChannels={CHANNELS}\nSamplingInterval={1e6 / RATE}\n"
    )
    save(folder / "a.eeg", b"", repeat(second, seconds))
    return save(folder / "a.vhdr", header.encode(), [])


def brainvision_text(folder: Path, seconds: int) -> Path:
    lines = "".join(" ".join(map(str, frame)) + "\n" for frame in FRAMES)
    return brainvision(folder, seconds, "ASCII", lines.encode())


def cnt(folder: Path, seconds: int) -> Path:
    head = bytearray(b"Version 3.0".ljust(900, b"\0"))
    head += b"".join(struct.pack("<59sf8xf", label.encode(), 204.8, 1) for label in LABELS)
    second = FRAMES.astype("<i4").tobytes()
    struct.pack_into("<H4xH", head, 370, CHANNELS, RATE)
    struct.pack_into("<I", head, 886, len(head) + len(second) * seconds)
    return save(folder / "a.cnt", bytes(head), repeat(second, seconds), b"\2" + bytes(8))


def curry(folder: Path, seconds: int) -> Path:
    parameters = (
        f"DATA_PARAMETERS START\nDataFormat = 6\nNumChannels = {CHANNELS}\nSampleFreqHz = {RATE}\n"
        f"DEVICE_PARAMETERS START\nDataUnit = uV\nNumChanThisGroup = {CHANNELS}\n"
    )
    save(folder / "a.cdt.dpa", parameters.encode(), [])
    return save(folder / "a.cdt", b"", repeat(FRAMES.astype("<f4").tobytes(), seconds))


def csv(folder: Path, seconds: int) -> Path:
    rows = [",".join(f"{value:.1f}" for value in frame) for frame in FRAMES]
    parts = (
        "".join(f"{start + i / RATE:.3f},{row}\n" for i, row in enumerate(rows)).encode()
        for start in range(seconds)
    )
    return save(folder / "a.csv", ",".join(["time", *LABELS]).encode() + b"\n", parts)


def xdfz(folder: Path, seconds: int) -> Path:
    plain = xdf(folder, seconds)
    with plain.open("rb") as source, gzip.open(folder / "a.xdfz", "wb", 1) as packed:
        packed.writelines(iter(lambda: source.read(1 << 20), b""))
    plain.unlink()
    return folder / "a.xdfz"


def mat(folder: Path, seconds: int) -> Path:
    """EEGLAB's layout, in doubles and compressed, as MATLAB saves by default."""

    def variable(name: str, shape: tuple[int, int], values: Iterable[bytes]) -> bytes:
        size = 8 * shape[0] * shape[1]
        head = struct.pack("<12I", 14, size + 56, 6, 8, 6, 0, 5, 8, *shape, 1, len(name))
        head += struct.pack("<8s2I", name.encode(), 9, size)
        packer = zlib.compressobj(1)
        packed = b"".join(map(packer.compress, chain([head], values))) + packer.flush()
        return struct.pack("<2I", 15, len(packed)) + packed

    variables = [
        variable("srate", (1, 1), [struct.pack("<d", RATE)]),
        variable("nbchan", (1, 1), [struct.pack("<d", CHANNELS)]),
        variable(
            "data", (CHANNELS, RATE * seconds), repeat(FRAMES.astype("<f8").tobytes(), seconds)
        ),
    ]
    return save(folder / "a.set", field("MATLAB 5.0 MAT-file", 124) + b"\0\1IM", variables)


def mat_73(folder: Path, seconds: int) -> Path:
    with h5py.File(folder / "a.set", "w", userblock_size=512) as file:
        file["srate"], file["nbchan"] = [[float(RATE)]], [[float(CHANNELS)]]
        shape = (RATE * seconds, CHANNELS)
        data = file.create_dataset("data", shape, "f8", chunks=(125, CHANNELS), compression=1)
        for start in range(0, RATE * seconds, RATE):
            data[start : start + RATE] = FRAMES
        for variable in file.values():
            variable.attrs["MATLAB_class"] = np.bytes_("double")
    with (folder / "a.set").open("r+b") as start_of_file:
        start_of_file.write(b"MATLAB 7.3 MAT-file")
    return folder / "a.set"


def fif(folder: Path, seconds: int) -> Path:
    def tag(kind: int, data_type: int, data: bytes) -> bytes:
        return struct.pack(">4i", kind, data_type, len(data), 0) + data

    def block(kind: int, edge: int = 104) -> bytes:
        return tag(edge, 3, struct.pack(">i", kind))

    head = tag(100, 31, bytes(20)) + block(101) + tag(201, 4, struct.pack(">f", RATE))
    for label in LABELS:
        head += tag(203, 30, struct.pack(">8xi2f52xi4x16s", 2, 1, 1e-6, 107, label.encode()))
    head += block(101, 105) + block(102)
    second = tag(300, 4, FRAMES.astype(">f4").tobytes())
    return save(folder / "a.fif", head, repeat(second, seconds), block(102, 105))


def openvibe(folder: Path, seconds: int) -> Path:
    def element(identifier: int, *parts: bytes | int) -> bytes:
        content = b"".join(p if isinstance(p, bytes) else p.to_bytes(8, "big") for p in parts)
        return struct.pack(">HQI", 0x40, identifier, 1 << 28 | len(content)) + content

    def chunk(start: int, content: bytes) -> bytes:
        time = element(0x093E6A0AC5A9467B, start << 32)
        return element(0x2E60AD1887A29BDF, time, element(0x8D4B0BE87051265C, content))

    axes = [element(0xE3C03A7D5141, element(0x1302F736D8438A, size)) for size in FRAMES.T.shape]
    rate = element(0x7855DE3748D375, element(0x141C430C37006B, RATE))
    head = b"\x1aE\xdf\xa3\x97B\x82\x94OpenViBE_Stream_File"
    head += element(0xF59505AB3684C8D8, element(0x732EC1D1FE904087, 0x5BA36127195FEAE1))
    head += chunk(0, element(0x2B395F108ADFAE, rate, element(0x72F5607ED2CBED, *axes)))
    values = element(0xB18C10427D098C, FRAMES.T.astype("<f8").tobytes())
    second = element(0xCF210102375310, element(0x12066308FBC165, values))
    return save(folder / "a.ov", head, (chunk(start, second) for start in range(seconds)))


def bci2000(folder: Path, seconds: int) -> Path:
    header = (
        f"HeaderLen= 512 SourceCh= {CHANNELS} StatevectorLen= 2\r\nStimulusCode 8 0 0 0\r\n"
        f"Source int SamplingRate= {RATE}\r\n"
    )
    second = np.pad(FRAMES, [(0, 0), (0, 1)]).tobytes()
    return save(folder / "a.dat", field(header, 512), repeat(second, seconds))


Writer = Callable[[Path, int], Path]
WRITERS: dict[str, Writer] = {
    "edf": edf,
    "gdf": gdf,
    "xdf": xdf,
    "xdfz": xdfz,
    "brainvision": brainvision,
    "brainvision_text": brainvision_text,
    "cnt": cnt,
    "curry": curry,
    "csv": csv,
    "mat": mat,
    "mat_73": mat_73,
    "fif": fif,
    "openvibe": openvibe,
    "bci2000": bci2000,
}


def measure(write: Writer, seconds: int, heap: str) -> tuple[int, float]:
    """The bytes of a file of this length, and the processor time that `inspect` takes for it."""
    with service.scratch() as folder:
        path = write(folder, seconds)
        size = sum(file.stat().st_size for file in path.parent.iterdir())
        start = finished_processor_seconds()
        output = service.run("inspect", "--json", path, java_options=f"-Xmx{heap}")
        taken = finished_processor_seconds() - start
    found = json.loads(output)
    deviations = [channel["std"] for channel in found["channels"]]
    assert found["samples"] >= RATE * seconds
    assert np.allclose(deviations, FRAMES.std(axis=0), rtol=1e-3)
    return size, taken


def one_hour(seconds: int = 3600, heap: str = "1100m", only: Sequence[str] = tuple(WRITERS)) -> str:
    rows = []
    for name in only:
        (_, least), (_, tenth), (size, whole) = (
            measure(WRITERS[name], length, heap) for length in (1, seconds // 10, seconds)
        )
        growth = (whole - least) / max(tenth - least, 0.01)
        rows.append([name, f"{size / 1e6:.0f}", f"{whole:.1f}", ratio(growth)])
    return table(["format", "file MB", "processor s", "over a tenth"], rows)
