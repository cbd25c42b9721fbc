"""MATLAB, EEGLAB and FIF files that SciPy, h5py and MNE-Python write, against what they read."""

import json
import os
import struct
import subprocess
import zlib

import matlab_files
import mne
import numpy as np
import pytest

RATE = 128
LABELS = ["C3", "Cz", "C4"]
# Large enough that the reader leaves it in the file until it is needed.
SIGNAL = np.random.default_rng(2).normal(size=(3, 12_000)) * [[10], [20], [30]] + [[1], [2], [3]]
SIGNAL *= np.linspace(0.5, 2, SIGNAL.shape[1])
CUES = np.array([200, 3000, 7001])


def assert_holds(found, signal, events):
    """The signal in microvolts, one row a channel, and the events as (sample, code)."""
    assert (found["rate"], found["samples"]) == (RATE, signal.shape[1])
    eeg = [channel for channel in found["channels"] if channel["eeg"]]
    assert [channel["std"] for channel in eeg] == pytest.approx(signal.std(axis=1), rel=1e-4)
    assert [channel["mean"] for channel in eeg] == pytest.approx(signal.mean(axis=1), abs=1e-2)
    assert [(event["sample"], event["code"]) for event in found["events"]] == list(events)


def annotated(raw):
    samples = raw.time_as_index(raw.annotations.onset - raw.first_time, use_rounding=True)
    return zip(samples, raw.annotations.description, strict=True)


def eeglab(data, epochs, latencies):
    events = tuple(
        {"type": name, "latency": latency + 1.0, "duration": 0.0, "epoch": i + 1.0}
        for i, (name, latency) in enumerate(zip(["left", "right", "left"], latencies, strict=True))
    )
    return {
        "nbchan": 3.0,
        "srate": float(RATE),
        "trials": float(epochs),
        "pnts": SIGNAL.shape[1] / epochs,
        "xmin": -1.0 if epochs > 1 else 0.0,
        "xmax": (SIGNAL.shape[1] / epochs - 1) / RATE - (epochs > 1),
        "data": data,
        "chanlocs": tuple({"labels": label} for label in LABELS),
        "event": events,
        "epoch": tuple({"event": i + 1.0, "eventtype": e["type"]} for i, e in enumerate(events)),
    }


@pytest.mark.parametrize("version", ["6", "7", "7.3"])
def test_bnci_runs(inspect, tmp_path, version):
    classes = ["left hand", "right hand"]
    baseline = {"X": SIGNAL.T[:500], "trial": np.empty(0), "y": np.empty(0), "fs": RATE}
    run = {"X": SIGNAL.T, "trial": CUES + 1, "y": np.array([2, 1, 2], "u1"), "fs": RATE}
    runs = [{**each, "classes": classes} for each in (baseline, run)]
    matlab_files.save(tmp_path / "a.mat", {"data": runs}, version)
    codes = ["right hand", "left hand", "right hand"]
    joined = np.hstack([SIGNAL[:, :500], SIGNAL])
    assert_holds(inspect(tmp_path / "a.mat"), joined, zip(CUES + 500, codes, strict=True))


def test_competition_layout(inspect, tmp_path):
    counts = (10 * SIGNAL).astype("i2")
    variables = {
        "cnt": counts.T,
        "mrk": {"pos": CUES + 1, "y": np.array([1, np.nan, 2]), "className": ["right", "foot"]},
        "nfo": {"fs": RATE, "clab": LABELS},
    }
    matlab_files.save(tmp_path / "a.mat", variables, "7")
    events = zip(CUES, ["right", "783", "foot"], strict=True)
    assert_holds(inspect(tmp_path / "a.mat"), counts / 10, events)


@pytest.mark.parametrize("version", ["7", "7.3"])
def test_gtec_trials(inspect, tmp_path, version):
    trials = {
        "data": SIGNAL.reshape(3, 4, -1).transpose(1, 2, 0),
        "samplingfrequency": RATE,
        "pretrigger": 256,
        "attributename": ["LEFT", "RIGHT"],
        "attribute": np.array([[1, 0, 0, 1], [0, 1, 1, 0]], "u1"),
    }
    matlab_files.save(tmp_path / "a.mat", {"P_C_S": trials}, version)
    events = zip(range(256, 12_000, 3000), ["LEFT", "RIGHT", "RIGHT", "LEFT"], strict=True)
    assert_holds(inspect(tmp_path / "a.mat"), SIGNAL, events)


@pytest.mark.parametrize("beside", [False, True], ids=["inside", "fdt"])
def test_eeglab_agrees_with_mne(inspect, tmp_path, beside):
    SIGNAL.T.astype("<f4").tofile(tmp_path / "a.fdt")
    variables = eeglab("a.fdt" if beside else SIGNAL.astype("f4"), 1, CUES)
    matlab_files.save(tmp_path / "a.set", {"EEG": variables} if beside else variables, "7")
    raw = mne.io.read_raw_eeglab(tmp_path / "a.set", verbose="error")
    assert_holds(inspect(tmp_path / "a.set"), raw.get_data() * 1e6, annotated(raw))


def test_eeglab_epochs_agree_with_mne(inspect, tmp_path):
    cues = RATE + 4000 * np.arange(3)
    variables = eeglab(SIGNAL.reshape(3, 3, -1).transpose(0, 2, 1), 3, cues)
    matlab_files.save(tmp_path / "a.set", variables, "6")
    epochs = mne.read_epochs_eeglab(tmp_path / "a.set", verbose="error")
    events = zip(cues, ["left", "right", "left"], strict=True)
    assert_holds(inspect(tmp_path / "a.set"), np.hstack(epochs.get_data()) * 1e6, events)


@pytest.fixture
def raw():
    names = [*LABELS, "An eye channel with a long name"]
    info = mne.create_info(names, RATE, ["eeg", "eeg", "eeg", "eog"])
    return mne.io.RawArray(np.vstack([SIGNAL, SIGNAL[0]]) / 1e6, info, 777, verbose="error")


@pytest.mark.parametrize(
    ("name", "kind", "dated"), [("a_raw.fif", "double", True), ("a_raw.fif.gz", "single", False)]
)
def test_fif_agrees_with_mne(inspect, tmp_path, raw, name, kind, dated):
    raw.set_meas_date(1e9 if dated else None)
    raw.set_annotations(mne.Annotations(CUES / RATE, 2, ["left", "cue:right", "links ü"]))
    raw.save(tmp_path / name, fmt=kind, verbose="error")
    saved = mne.io.read_raw_fif(tmp_path / name, verbose="error")
    found = inspect(tmp_path / name)
    assert_holds(found, saved.get_data("eeg") * 1e6, annotated(saved))
    assert [channel["label"] for channel in found["channels"]] == saved.ch_names


def test_fif_epochs_agree_with_mne(inspect, tmp_path, raw):
    events = np.column_stack([CUES + 777, [0, 0, 0], [2, 1, 2]])
    epochs = mne.Epochs(raw, events, {"left": 1, "right": 2}, -1, 4, None, verbose="error")
    epochs.save(tmp_path / "a-epo.fif", verbose="error")
    saved = mne.read_epochs(tmp_path / "a-epo.fif", verbose="error")
    cues = zip(RATE + len(saved.times) * np.arange(3), ["right", "left", "right"], strict=True)
    assert_holds(inspect(tmp_path / "a-epo.fif"), np.hstack(saved.get_data("eeg")) * 1e6, cues)


def matrix_head(kind, shape, name, content_bytes):
    head = struct.pack("<8I2H4s", 6, 8, kind, 0, 5, 8, *shape, 1, len(name) or 1, name)
    return struct.pack("<2I", 14, len(head) + content_bytes) + head


def swollen(head, megabytes):
    """A compressed variable of this head and so many zeros, made without compressing them all."""
    packer = zlib.compressobj()
    start = packer.compress(head) + packer.flush(zlib.Z_FULL_FLUSH)
    packed = start + (packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)) * megabytes
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    return header + struct.pack("<2I", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("kind", "message"), [("matrix", "its samples need"), ("cells", "the limit is 1,000,000")]
)
def test_a_swollen_mat_file_is_refused_in_a_small_heap(imago, tmp_path, kind, message):
    size = 800 << 20
    if kind == "cells":
        head = matrix_head(1, (1, size // 8), b"data", size)
    else:
        inner = matrix_head(7, (size // 16, 4), b"", size + 8) + struct.pack("<2I", 7, size)
        head = matrix_head(1, (1, 1), b"data", len(inner) + size) + inner
    (tmp_path / "a.mat").write_bytes(swollen(head, 800))
    environment = {**os.environ, "JAVA_OPTS": "-Xmx256m"}
    command = [imago, "inspect", tmp_path / "a.mat"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert result.returncode == 1
    assert message in result.stderr


def test_a_mat_file_takes_memory_for_its_samples_alone(imago, tmp_path):
    """160 MB of doubles, which are 80 MB of samples, in a heap of 128 MB."""
    signal = np.tile(SIGNAL.T[:100].round(), (6250, 11))[:, :32]
    matlab_files.save(tmp_path / "a.mat", {"data": [{"X": signal, "fs": RATE}]}, "6")
    environment = {**os.environ, "JAVA_OPTS": "-Xmx128m"}
    command = [imago, "inspect", "--json", tmp_path / "a.mat"]
    assert json.loads(subprocess.check_output(command, env=environment))["samples"] == len(signal)
