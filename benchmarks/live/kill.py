"""Kills `imago serve` at random moments, and checks the checkpoint and the recording it leaves.

python benchmarks/live/kill.py [ROUNDS]
"""

import json
import logging
import random
import sys
import tempfile
import threading
from pathlib import Path

import pyxdf
from processes import messages, port_of, run, running, simulated_model, state, stream_name

RATE_HZ = 250
MOST_MISSING_SECONDS = 2


def serve_until_killed(model: Path, stream: str, data: Path, wait: float) -> tuple[bool, int]:
    """Whether it began from a checkpoint, and the last sample that a client heard of."""
    arguments = ["--model", model, "--stream", stream, "--adapt", "supervised", "--data", data]
    with running("serve", *arguments, "--port", 0) as service:
        port = port_of(service)
        restored = state(port)["adaptation"].get("event") == "restored"
        killer = threading.Timer(wait, service.kill)
        sample = 0
        for message in messages(port):
            sample = message.get("sample", sample)
            # A lesson is followed by a checkpoint, so a short wait lands in its writing.
            if message.get("event") == "learnt" and killer.ident is None:
                killer.start()
    return restored, sample


def recorded_samples(file: Path) -> tuple[int, int]:
    """As Imago and as pyxdf read the file."""
    streams, _ = pyxdf.load_xdf(file, select_streams=[{"type": "EEG"}])
    return json.loads(run("inspect", file, "--json"))["samples"], len(streams[0]["time_stamps"])


def main(rounds: int) -> int:
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    chance = random.Random(1)
    stream = stream_name("kill")
    failures = 0
    with tempfile.TemporaryDirectory() as scratch, running("simulate", "--name", stream):
        model = simulated_model(Path(scratch), "glrsq")
        data = Path(scratch, "data")
        # The first run ends long after its checkpoint is written, so every later one has one.
        serve_until_killed(model, stream, data, 3)
        print("round  killed after (s)  checkpoint  missing in Imago (s)  in pyxdf (s)")
        for number in range(1, rounds + 1):
            wait = chance.uniform(0, 0.03 if number % 2 else 3)
            restored, sample = serve_until_killed(model, stream, data, wait)
            newest = max(data.rglob("*.xdf"))
            ours, theirs = (max(0, sample - count) / RATE_HZ for count in recorded_samples(newest))
            failures += not restored or max(ours, theirs) > MOST_MISSING_SECONDS
            loaded = "loaded" if restored else "NOT LOADED"
            print(f"{number:5} {wait:17.3f}  {loaded:10} {ours:21.2f} {theirs:13.2f}", flush=True)
        failures += not serve_until_killed(model, stream, data, 0)[0]
    print(f"{failures} failures in {rounds} kills")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 20))
