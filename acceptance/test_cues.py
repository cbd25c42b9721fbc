"""Cues and stamps from outlets that are not Imago's, through to what a client is sent."""

import json
import subprocess
import time

import numpy as np
import pylsl
import pytest
from live import PATIENCE_S, Served

RATE = 125
CHUNK = 5
LABELS = ["C3", "Cz", "C4", "Pz"]


class ServedWithMarkers(Served):
    """Looks for a marker stream by itself."""

    def __enter__(self):
        self._command = [word for word in self._command if word not in ("--markers", "none")]
        return super().__enter__()


class Sender:
    """Sends noise, each sample with the stamp of the moment that it was measured."""

    def __init__(self, outlet):
        self._outlet = outlet
        self._noise = np.random.default_rng(1)
        self.start = pylsl.local_clock()
        self.sent = 0

    def behind(self):
        return pylsl.local_clock() - self.start - self.sent / RATE

    def send_until(self, condition, most_speed=100.0):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(max(CHUNK / RATE / most_speed, CHUNK / RATE - self.behind()))
            stamps = self.start + (self.sent + np.arange(CHUNK)) / RATE
            frames = self._noise.normal(0, 10, (CHUNK, len(LABELS))).astype(np.float32)
            self._outlet.push_chunk(frames, stamps.tolist())
            self.sent += CHUNK


@pytest.fixture
def served(imago, recordings, tmp_path):
    model = tmp_path / "patterns.imago"
    file = recordings / "field" / "made" / "markers-json.xdf"
    classes = ["--class", 'left=*"left"*', "--class", 'right=*"right"*']
    subprocess.run(
        [imago, "calibrate", file, *classes, "--decoder", "mdm", "-o", model], check=True
    )
    with ServedWithMarkers(imago, tmp_path, "--model", model, "--budget-ms", 5000) as running:
        yield running


def test_patterns_cue_trials_live_and_held_up_signal_fires_nothing(served):
    info = pylsl.StreamInfo("UnityMarkerStream", "LSL_Marker_Strings", 1, 0, "string", "unity")
    markers = pylsl.StreamOutlet(info)
    sender = Sender(served.outlet(RATE, len(LABELS), LABELS))
    sender.send_until(lambda: served.state() == "decoding" and markers.have_consumers())

    markers.push_sample([json.dumps({"event": "cue", "trial": 99, "side": "right"})])
    sender.send_until(lambda: served.of_type("trial"))
    assert [served.of_type("trial")[0][key] for key in ("label", "source")] == ["right", "marker"]

    time.sleep(3)
    stalled_at = sender.sent
    sender.send_until(lambda: sender.behind() < 2 or sender.sent > stalled_at + 5 * RATE, 1.25)
    held_up = range(stalled_at + 1, sender.sent)
    served.wait(lambda: served.newest_sample >= sender.sent - RATE // 8)
    old = [each for each in served.of_type("decision") if each["sample"] in held_up]
    assert len(old) > 20
    assert all(each["late"] for each in old)
    assert not {each["seq"] for each in old} & {each["seq"] for each in served.of_type("command")}
    assert "late" in served.of_type("status")[-1]["commands_held"]

    sender.send_until(lambda: not served.of_type("decision")[-1]["late"])
