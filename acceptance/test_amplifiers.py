"""Real EEG sent by an outlet that is not Imago's, in the ways that amplifiers send it."""

import itertools
import json
import os
import signal
import subprocess
import sys
import time

import mne
import numpy as np
import pylsl
import pytest
from live import Served
from scipy.signal import resample_poly

RATE = 512
CUES = {"769": "left", "770": "right"}

# IMAGO_FULL=1 sends all three feedback runs rather than one, and restarts 20 times.
RUNS, RESTARTS = (3, 20) if os.environ.get("IMAGO_FULL") else (1, 2)

SENDER = """
import sys, time, numpy, pylsl
frames = numpy.load(sys.argv[2])
outlet = pylsl.StreamOutlet(pylsl.StreamInfo(sys.argv[1], "EEG", 13, 512, "float32", "one-id"))
print(flush=True)
start = time.monotonic()
for end in range(16, len(frames), 16):
    time.sleep(max(0, start + end / 512 - time.monotonic()))
    outlet.push_chunk(frames[end - 16 : end])
"""


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


def read(*files):
    """Labels, frames in microvolts, and (sample, code) for each cue, of runs joined end to end."""
    parts, cues = [], []
    for file in files:
        raw = mne.io.read_raw_edf(file, verbose="error")
        start = sum(map(len, parts))
        cues += [
            (start + round(event["onset"] * RATE), event["description"])
            for event in raw.annotations
            if event["description"] in CUES
        ]
        parts.append(raw.get_data().T * 1e6)
    return raw.ch_names, np.concatenate(parts), cues


@pytest.fixture(scope="module")
def model(imago, recordings, tmp_path_factory):
    file = tmp_path_factory.mktemp("model") / "left-right.imago"
    runs = sorted((recordings / "left-right").glob("calibration-*.edf"))
    run(imago, "calibrate", *runs, "--decoder", "mdm", "-o", file, check=True)
    return file


@pytest.fixture(scope="module")
def feedback(recordings):
    return sorted((recordings / "left-right").glob("feedback1-*.edf"))[:RUNS]


@pytest.fixture(scope="module")
def offline(imago, model, feedback):
    """For each feedback run, what `evaluate` decides, by sample."""
    file = model.with_name("decisions.jsonl")
    runs = []
    for recording in feedback:
        run(imago, "evaluate", model, recording, "--decisions", file, check=True)
        runs.append({d["sample"]: d for d in map(json.loads, file.read_text().splitlines())})
    return runs


@pytest.fixture(scope="module")
def service(imago, model):
    with Served(imago, model.parent, "--model", model, "--budget-ms", 5000) as running:
        yield running


@pytest.fixture
def served(service):
    service.start_afresh()
    return service


@pytest.mark.parametrize(("origin", "longest"), [("lsl", 100), ("zero", 5000), ("none", 500)])
def test_a_stream_gives_the_decisions_of_its_file(served, feedback, offline, origin, longest):
    labels, frames, _ = read(feedback[0])
    expected = offline[0]
    outlet = served.outlet(RATE, len(labels), labels)
    start = {"lsl": pylsl.local_clock(), "zero": 0, "none": None}[origin]
    stamps = None if start is None else start + np.arange(len(frames)) / RATE
    sizes = itertools.cycle(np.random.default_rng(longest).integers(1, longest, 999).tolist())
    served.send(outlet, frames.astype(np.float32), sizes, stamps)

    live = {d["sample"]: d for d in served.of_type("decision")}
    # Windows more than a second behind the newest sample are skipped, by design.
    assert live.keys() == expected.keys() if longest <= RATE else len(live) > 50
    assert [d["quality"] for d in live.values()] == [expected[s]["quality"] for s in live]
    worst = max(
        abs(d["probabilities"]["left"] - expected[s]["probabilities"]["left"])
        for s, d in live.items()
    )
    print(f"{len(live)} of {len(expected)} decisions; largest difference {worst:.1e}")
    assert worst < 1e-4


def as_counts(labels, frames, cues):
    trigger = np.full(len(frames), 65535)
    for sample, code in cues:
        trigger[sample : sample + 10] = int(code)
    counts = np.column_stack([np.rint(frames / 0.0298), trigger]).astype(np.int32)
    return counts, {"rate": RATE, "kind": "int32", "scale": 0.0298}


def as_shuffled(labels, frames, cues):
    rng = np.random.default_rng(1)
    extras = [np.arange(len(frames)), *rng.normal(0, 30, (2, len(frames)))]
    columns = np.column_stack([frames - 160_000, *extras])
    names = [label.lower() for label in [*labels, "Counter", "ACC X", "Oz"]]
    order = rng.permutation(len(names))
    return columns[:, order].astype(np.float32), {"rate": RATE, "labels": [names[i] for i in order]}


def as_volts(labels, frames, cues):
    return (frames * 1e-6).astype(np.float32), {"rate": RATE, "labels": labels}


def as_1024_hz(labels, frames, cues):
    doubled = resample_poly(frames - frames[0], 2, 1, window=("kaiser", 12)) + frames[0]
    return doubled.astype(np.float32), {"rate": 2 * RATE, "labels": labels}


def hits(decisions, rate, cues):
    """For each trial, whether the windows from 0.5 to 4 s after its cue favour its class."""
    ends = np.array([d["sample"] / rate for d in decisions])
    left = np.array([d["probabilities"]["left"] for d in decisions])
    return [
        (left[(ends >= cue / RATE + 1.5) & (ends <= cue / RATE + 4)].mean() > 0.5)
        == (code == "769")
        for cue, code in cues
    ]


@pytest.mark.parametrize("disguise", [as_counts, as_shuffled, as_volts, as_1024_hz])
def test_accuracy_survives_a_disguise(served, feedback, offline, disguise):
    labels, clean, cues = read(*feedback)
    frames, stream = disguise(labels, clean, cues)
    rate = stream["rate"]
    outlet = served.outlet(width=frames.shape[1], **stream)
    stamps = pylsl.local_clock() + np.arange(len(frames)) / rate
    served.send(outlet, frames, itertools.repeat(rate * 3 // 4), stamps)

    decisions = served.of_type("decision")
    accuracy = np.mean(hits(decisions, rate, cues))
    files = zip(offline, feedback, strict=True)
    expected = np.mean([hits(list(d.values()), RATE, read(file)[2]) for d, file in files])
    usable = np.mean([d["quality"] == "ok" for d in decisions])
    print(f"accuracy {accuracy:.3f}, from the files {expected:.3f}; {usable:.0%} of windows usable")
    assert accuracy >= expected - 0.0501
    assert usable > 0.8
    if disguise is as_counts:
        started = [trial["label"] for trial in served.of_type("trial") if trial["label"]]
        assert started == [CUES[code] for _, code in cues]


def test_faulty_values_are_marked_and_fire_nothing(served, feedback):
    labels, frames, _ = read(feedback[0])
    frames = frames[: 60 * RATE] - frames[: 60 * RATE].mean(axis=1, keepdims=True)
    faults = {
        10: (np.nan, "missing"),
        20: (np.inf, "missing"),
        30: (0, "flat"),
        40: (-187_500, "flat"),
        50: (frames[50 * RATE : 51 * RATE, 5] + 3000, "artifact"),
    }
    for second, (value, _) in faults.items():
        frames[second * RATE : (second + 1) * RATE, 5] = value
    outlet = served.outlet(RATE, len(labels), labels)
    served.send(outlet, frames.astype(np.float32), itertools.repeat(32))

    decisions = {d["sample"]: d for d in served.of_type("decision")}
    assert all(np.isfinite(d["probabilities"]["left"]) for d in decisions.values())
    for second, (_, quality) in faults.items():
        assert decisions[(second + 1) * RATE]["quality"] == quality
    assert any(d["quality"] == "ok" for sample, d in decisions.items() if sample > 55 * RATE)
    trusted = {d["seq"] for d in decisions.values() if d["quality"] == "ok"}
    assert all(command["seq"] in trusted for command in served.of_type("command"))


def test_a_stream_without_many_needed_channels_is_refused_by_name(served, feedback):
    labels = read(feedback[0])[0]
    outlet = served.outlet(RATE, len(labels) - 5, labels[:-5])
    lacking = f"needs: {', '.join(labels[-5:])}."
    served.wait(lambda: any(lacking in s["reason"] for s in served.of_type("status")))
    assert "mismatch" in [status["state"] for status in served.of_type("status")]
    del outlet


@pytest.fixture
def sender_command(served, feedback, tmp_path):
    """A process that sends the first feedback run in real time."""
    np.save(tmp_path / "frames.npy", read(feedback[0])[1].astype(np.float32))
    return [sys.executable, "-c", SENDER, served.name, tmp_path / "frames.npy"]


def test_decoding_resumes_after_each_restart(served, sender_command):
    resumed, noticed = [], []
    for _ in range(RESTARTS + 1):
        with subprocess.Popen(sender_command, stdout=subprocess.PIPE) as sender:
            try:
                sender.stdout.readline()
                published = time.monotonic()
                served.wait(lambda: served.state() == "decoding")
                resumed.append(time.monotonic() - published)
            finally:
                sender.kill()
        killed = time.monotonic()
        served.wait(lambda: served.state() == "signal-lost")
        noticed.append(time.monotonic() - killed)
    print(f"{RESTARTS} restarts: loss noticed in {max(noticed):.2f} s at most, decoding after")
    print(f"{np.median(resumed):.2f} s (median) and {max(resumed):.2f} s (longest)")
    assert [s["state"] for s in served.of_type("status")].count("decoding") >= RESTARTS + 1


@pytest.mark.skipif(os.name == "nt", reason="freezes the sender with SIGSTOP")
def test_a_hung_sender_is_a_lost_signal_until_it_goes_on(served, sender_command):
    with subprocess.Popen(sender_command, stdout=subprocess.DEVNULL) as sender:
        try:
            served.wait(lambda: served.state() == "decoding")
            sender.send_signal(signal.SIGSTOP)
            frozen = time.monotonic()
            served.wait(lambda: served.state() == "signal-lost")
            print(f"stall noticed in {time.monotonic() - frozen:.2f} s")
            assert "stopped sending" in served.of_type("status")[-1]["reason"]
            sender.send_signal(signal.SIGCONT)
            served.wait(lambda: served.state() == "decoding")
        finally:
            sender.kill()
    served.wait(lambda: "has ended" in served.of_type("status")[-1]["reason"])


def test_replay_is_listed_examined_and_read_from_its_first_sample(imago, model, feedback):
    name = f"replay-{os.getpid()}"
    _, frames, cues = read(feedback[0])
    command = [imago, "replay", feedback[0], "--name", name, "--speed", "8", "--wait", "120"]
    with subprocess.Popen([*command, "--loop"], stderr=subprocess.PIPE) as replay:
        try:
            replay.stderr.readline()
            listed = {s["name"]: s for s in json.loads(run(imago, "streams", "--json").stdout)}
            assert (listed[name]["rate"], listed[name]["channels"]) == (RATE, 13)
            markers, eeg = (
                pylsl.StreamInlet(pylsl.resolve_byprop("name", stream, timeout=60)[0])
                for stream in (f"{name}-markers", name)
            )
            markers.open_stream()
            values, stamps = eeg.pull_chunk(timeout=60, max_samples=RATE)
            np.testing.assert_allclose(values, frames[:RATE], rtol=1e-6)
            while (marker := markers.pull_sample(timeout=60))[0][0] not in CUES:
                pass
            assert (round((marker[1] - stamps[0]) * RATE), marker[0][0]) == cues[0]
            doctor = run(imago, "doctor", "--stream", name, "--model", model, "--duration", 2)
            assert doctor.returncode == 0, doctor.stdout
            assert "the model's 13 channels" in doctor.stdout
        finally:
            replay.terminate()


@pytest.mark.parametrize("command", ["streams", "doctor"])
def test_without_liblsl_a_command_says_how_to_get_it(imago, command, tmp_path):
    result = run(imago, command, env=os.environ | {"IMAGO_LIBLSL": str(tmp_path / "none")})
    assert result.returncode == 1
    assert "IMAGO_LIBLSL" in result.stdout + result.stderr
    assert "Exception" not in result.stderr
