"""Kills `imago serve` at random moments, and checks the checkpoint and the recording it leaves."""

import json
import logging
import random
import threading
from pathlib import Path

import pyxdf

from ..rig.report import Shortfall, table
from ..rig.service import run, scratch, serve, simulate, simulated_model, stream_name

RATE_HZ = 250
MOST_MISSING_SECONDS = 2


def serve_until_killed(model: Path, stream: str, data: Path, wait: float) -> tuple[bool, int]:
    """Whether it began from a checkpoint, and the last sample that a client heard of."""
    arguments = ["--model", model, "--stream", stream, "--adapt", "supervised", "--data", data]
    with serve(*arguments) as service:
        restored = service.state()["adaptation"].get("event") == "restored"
        killer = threading.Timer(wait, service.process.kill)
        sample = 0
        for message in service.messages():
            sample = message.get("sample", sample)
            # A lesson is followed by a checkpoint, so a short wait lands in its writing.
            if message.get("event") == "learnt" and killer.ident is None:
                killer.start()
    return restored, sample


def recorded_samples(file: Path) -> tuple[int, int]:
    """As Imago and as pyxdf read the file."""
    streams, _ = pyxdf.load_xdf(file, select_streams=[{"type": "EEG"}])
    return json.loads(run("inspect", file, "--json"))["samples"], len(streams[0]["time_stamps"])


def kills(rounds: int = 20) -> str:
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    chance = random.Random(1)
    stream = stream_name()
    loaded, missing = [], []
    with scratch() as folder, simulate(stream):
        model, data = simulated_model(folder, "glrsq"), folder / "data"
        # The first run ends long after its checkpoint is written, so every later one has one.
        serve_until_killed(model, stream, data, 3)
        for number in range(1, rounds + 1):
            wait = chance.uniform(0, 0.03 if number % 2 else 3)
            restored, sample = serve_until_killed(model, stream, data, wait)
            loaded.append(restored)
            counts = recorded_samples(max(data.rglob("*.xdf")))
            missing.append([max(0, sample - count) / RATE_HZ for count in counts])
        loaded.append(serve_until_killed(model, stream, data, 0)[0])
    most = [max(each) for each in zip(*missing, strict=True)]
    text = table(
        ["kills", "checkpoints that did not load", "most missing in Imago, s", "in pyxdf, s"],
        [[rounds, loaded.count(False), *(f"{each:.2f}" for each in most)]],
    )
    if not all(loaded) or max(most) > MOST_MISSING_SECONDS:
        raise Shortfall(text)
    return text
