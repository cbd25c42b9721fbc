"""`imago inspect` against MNE-Python, pyxdf, NumPy and SciPy."""

import os
import random
import struct
import subprocess
from pathlib import Path

import mne
import numpy as np
import pytest
import pyxdf
import scipy.io

COUNTS = np.random.default_rng(1).integers(-3000, 3000, size=(3, 1000))
LABELS = ["C3", "Cz", "C4"]


def assert_agrees(found, raw, microvolts=1e6):
    """Every EEG channel's mean and deviation, and every annotation's onset."""
    assert found["rate"] == pytest.approx(raw.info["sfreq"])
    assert found["samples"] == raw.n_times
    for channel, values in zip(found["channels"], raw.get_data() * microvolts, strict=True):
        if channel["eeg"]:
            assert channel["std"] == pytest.approx(values.std(), rel=1e-4)
            assert channel["mean"] == pytest.approx(values.mean(), abs=1e-3 * values.std())
    onsets = np.array([event["onset"] for event in found["events"]])
    for onset in raw.annotations.onset:
        assert np.abs(onsets - onset).min() < 0.5 / found["rate"]


@pytest.mark.parametrize(
    ("name", "microvolts"),
    [
        ("physionet/S001R04.edf", 1e6),
        ("left-right/feedback1-1.edf", 1e6),
        ("unicorn/graz-cues.edf", 1),
        ("formats/edf/test_bdf_stim_channel.bdf", 1e6),
        ("formats/gdf/tie-fighter-freetime.gdf", 1e6),
        ("formats/brainvision/test.vhdr", 1e6),
        ("field/real/test_VAmp.ahdr", 1e6),
        ("field/real/cyton_raw.fif", 1e6),
        ("field/real/eeglab.set", 1e6),
    ],
)
def test_public_files_agree_with_mne(inspect, recordings, name, microvolts):
    raw = mne.io.read_raw(recordings / name, verbose="error")
    assert_agrees(inspect(recordings / name), raw, microvolts)


def test_bci2000_agrees_with_mne(inspect, recordings):
    path = recordings / "field/real/bci2000.dat"
    raw = mne.io.read_raw_bci2k(path, preload=True, verbose="error")
    found = inspect(path)
    cues = mne.find_events(raw, verbose="error")
    assert [(event["sample"], int(event["code"])) for event in found["events"]] == [
        (sample, code) for sample, _, code in cues
    ]
    # MNE-Python gives the stored counts.
    gains, offsets = (
        np.array(path.read_bytes().split(name)[1].split()[1:65], dtype=float)[:, None]
        for name in (b"SourceChGain=", b"SourceChOffset=")
    )
    raw.pick("eeg").apply_function(lambda counts: (counts - offsets) * gains, channel_wise=False)
    assert_agrees(found, raw, 1)


@pytest.mark.parametrize(
    ("name", "export"),
    [
        ("real/openvibe-export.mat", "real/openvibe-export.mat"),
        ("made/openvibe.ov", "made/openvibe-export.mat"),
    ],
)
def test_openvibe_agrees_with_its_export_in_scipy(inspect, recordings, name, export):
    found = inspect(recordings / "field" / name)
    saved = scipy.io.loadmat(recordings / "field" / export)
    deviations = [channel["std"] for channel in found["channels"]]
    assert deviations == pytest.approx(saved["samples"].std(axis=0), rel=1e-4)
    events = np.array([[event["onset"], int(event["code"])] for event in found["events"]])
    assert events == pytest.approx(saved["stims"][:, :2], abs=1e-3)


@pytest.mark.parametrize("name", ["openbci/run-1.xdf", "openbci/lost-samples.xdf"])
def test_markers_fall_on_the_samples_that_pyxdf_stamps_with_their_time(inspect, recordings, name):
    streams, _ = pyxdf.load_xdf(recordings / name, dejitter_timestamps=False)
    eeg, markers = sorted(streams, key=lambda stream: stream["info"]["type"])
    found = inspect(recordings / name)
    deviations = [channel["std"] for channel in found["channels"]]
    assert deviations == pytest.approx(eeg["time_series"].astype(float).std(axis=0), abs=1e-3)
    stamps = eeg["time_stamps"][[event["sample"] for event in found["events"]]]
    # This amplifier's stamps wander by 0.4 s, and it stalls for up to a second.
    assert np.abs(stamps - markers["time_stamps"]).max() < 1


def test_competition_gdf_with_true_labels(inspect, tmp_path):
    header = bytearray(b"GDF 1.25".ljust(256, b" "))
    struct.pack_into("<q", header, 184, 1024)
    struct.pack_into("<qIII", header, 236, 1000, 1, 250, 3)
    header += b"".join(f"EEG-{label}".encode().ljust(16) for label in LABELS)
    header += b" " * 240 + b"uV      " * 3
    header += np.repeat([-100.0, 100.0], 3).tobytes() + np.repeat([-32768, 32767], 3).tobytes()
    header += b" " * 240 + struct.pack("<6I", 1, 1, 1, 3, 3, 3) + bytes(96)
    events = struct.pack("<BHBI2I2H2H2I", 3, 250, 0, 2, 101, 601, 783, 783, 0, 0, 313, 313)
    path = tmp_path / "A01E.gdf"
    path.write_bytes(header + COUNTS.T.astype("<i2").tobytes() + events)
    assert_agrees(inspect(path), mne.io.read_raw_gdf(path, verbose="error"))
    for compressed, kind in [(True, "u1"), (False, "f8")]:
        labels = {"about": "classes", "classlabel": np.array([[4], [2]], dtype=kind)}
        scipy.io.savemat(tmp_path / "labels.mat", labels, do_compression=compressed)
        found = inspect(path, "--true-labels", tmp_path / "labels.mat")
        assert [event["code"] for event in found["events"]] == ["772", "770"]


@pytest.mark.parametrize(("width", "stated"), [(2, 0), (4, 0), (4, 1000)])
def test_cnt_of_either_width(inspect, tmp_path, width, stated):
    start = 900 + 75 * 3
    header = bytearray(b"Version 3.0".ljust(start, b"\0"))
    struct.pack_into("<H4xH", header, 370, 3, 500)
    struct.pack_into("<i", header, 864, stated)
    struct.pack_into("<ifi", header, 886, start + COUNTS.size * width, 0, 1)
    for i, label in enumerate(LABELS):
        at = 900 + 75 * i
        struct.pack_into("<10s9xff", header, at, label.encode(), i, i * i)
        struct.pack_into("<h10xf8xf", header, at + 47, 7 * i, 17.2, 0.3 + i)
    events = struct.pack("<BiiH2xi11x", 2, 19, 0, 769, start + 3 * width * 400)
    path = tmp_path / "a.cnt"
    path.write_bytes(header + COUNTS.T.astype(f"<i{width}").tobytes() + events)
    raw = mne.io.read_raw_cnt(path, data_format=f"int{8 * width}", verbose="error")
    assert_agrees(inspect(path), raw)


@pytest.mark.parametrize(
    ("encoding", "orientation", "data"),
    [
        ("IEEE_FLOAT_32", "VECTORIZED", COUNTS.astype("<f4").tobytes()),
        ("INT_32", "MULTIPLEXED", COUNTS.T.astype("<i4").tobytes()),
        ("", "MULTIPLEXED", "".join(f"{a},5 {b} {c}\n" for a, b, c in COUNTS.T).encode()),
    ],
    ids=["float", "integer", "text"],
)
def test_brainvision_layouts(inspect, tmp_path, encoding, orientation, data):
    (tmp_path / "a.eeg").write_bytes(data)
    path = tmp_path / "a.vhdr"
    path.write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\n"
        f"DataFormat={'BINARY' if encoding else 'ASCII'}\nDataOrientation={orientation}\n"
        "NumberOfChannels=3\nSamplingInterval=1953.125\n"
        f"[Binary Infos]\nBinaryFormat={encoding}\n[ASCII Infos]\nDecimalSymbol=,\nSkipLines=0\n"
        "[Channel Infos]\nCh1=C3,,0.1,µV\nCh2=Cz,,,mV\nCh3=C4,,2,nV\n",
        encoding="utf-8",
    )
    assert_agrees(inspect(path), mne.io.read_raw_brainvision(path, verbose="error"))


@pytest.mark.parametrize(
    ("save", "kind", "order", "labels"),
    [
        (np.savez, "f4", "F", np.array([1, 2, 2])),
        (np.savez_compressed, ">f8", "C", np.array(["1", "2", "2"])),
    ],
)
def test_npz_as_numpy_saves_it(inspect, tmp_path, save, kind, order, labels):
    covariances = np.array([np.cov(COUNTS[:2, i::3]) for i in range(3)], dtype=kind, order=order)
    save(tmp_path / "a.npz", labels=labels, covariances=covariances)
    found = inspect(tmp_path / "a.npz")
    assert found["trials"] == {"1": 1, "2": 2}
    deviations = np.sqrt(covariances.mean(axis=0).diagonal())
    assert [channel["std"] for channel in found["channels"]] == pytest.approx(deviations)


def record_and_kill(imago, path, flushes):
    """Returns how many samples the writer had flushed when it was killed."""
    libraries = Path(imago).parent / "server" / "target" / "lib" / "*"
    command = ["java", "-cp", libraries, Path(__file__).with_name("Recorder.java"), path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as recorder:
        lines = [recorder.stdout.readline() for _ in range(flushes)]
        recorder.kill()
        return int([*lines, *recorder.stdout][-1])


def samples_in_pyxdf(path):
    values = pyxdf.load_xdf(path)[0][0]["time_series"][:, 0]
    # pyxdf keeps a last sample that was cut in two.
    assert np.array_equal(values[:-1], np.arange(len(values) - 1))
    return len(values)


@pytest.mark.parametrize("seed", range(int(os.environ.get("IMAGO_KILLS", "2"))))
def test_a_killed_writer_loses_nothing_that_it_flushed(imago, inspect, tmp_path, seed):
    path = tmp_path / "killed.xdf"
    flushed = record_and_kill(imago, path, random.Random(seed).randint(1, 100))
    assert samples_in_pyxdf(path) >= flushed
    found = inspect(path)
    assert found["samples"] >= flushed
    assert all(event["sample"] == int(event["code"]) for event in found["events"])


def test_pyxdf_opens_a_recording_cut_at_any_sector(imago, tmp_path):
    path = tmp_path / "cut.xdf"
    record_and_kill(imago, path, 40)
    counts = []
    for size in range(512 * 200, 1024, -512):
        os.truncate(path, size)
        counts.append(samples_in_pyxdf(path))
    assert counts == sorted(counts, reverse=True)
    assert counts[0] > 4000
