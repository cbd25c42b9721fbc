"""Kills `imago serve` while it changes person, and checks the files that it leaves.

A only ever trains the right hand and B the left, each with a model of their own, so that a file
shows whose trials it holds.

python benchmarks/live/change_person.py [ROUNDS]
"""

import hashlib
import http.client
import itertools
import json
import logging
import random
import sys
import tempfile
import threading
import time
import urllib.request
import zipfile
from collections import Counter
from pathlib import Path

import pyxdf
from processes import Message, port_of, run, running, simulated_model, state, stream_name, until

HANDS = {"A": "right", "B": "left"}
CODES = {"A": "770", "B": "769"}
TRIAL_END = "800"
TRIAL_SECONDS = 1.6


def post(port: int, kind: str, **fields: object) -> Message:
    address = f"http://127.0.0.1:{port}/v1/stations/default/{kind}"
    with urllib.request.urlopen(address, json.dumps(fields).encode()) as reply:
        found: Message = json.load(reply)
    return found


def practise(port: int, person: str) -> int:
    """Plays until a trial counts, and returns how many the service says that the session has."""
    while True:
        until(lambda: state(port)["commands_held"] is None)
        post(port, "trial-start", label=HANDS[person])
        time.sleep(TRIAL_SECONDS)
        if session := post(port, "trial-end")["session"]:
            return int(session["trials"])


def play_until_killed(data: Path, stream: str, order: list[str], share: float) -> Counter[str]:
    """Changes person once, and is killed this far into the next change. Returns finished trials."""
    first, second = order
    flags = ["--stream", stream, "--markers", "none", "--adapt", "supervised", "--refit", "off"]
    with running("serve", *flags, "--person", first, "--data", data, "--port", 0) as service:
        port = port_of(service)
        finished = Counter({first: practise(port, first)})
        start = time.monotonic()
        post(port, "select-person", person=second)
        change_seconds = time.monotonic() - start
        finished[second] = practise(port, second)
        post(port, "trial-start", label=HANDS[second])
        threading.Timer(share * change_seconds, service.kill).start()
        try:
            # Should a change be quicker than the first, the kill falls in a later one.
            for person in itertools.cycle(order):
                post(port, "select-person", person=person)
        except (OSError, http.client.HTTPException):
            service.wait()
    return finished


def recording_faults(data: Path) -> list[str]:
    faults = []
    spans = []
    for file in data.rglob("*.xdf"):
        person = file.parent.parent.name
        if file.stat().st_size == 0:
            continue
        for stream in pyxdf.load_xdf(file, synchronize_clocks=False, dejitter_timestamps=False)[0]:
            kind = stream["info"]["type"][0]
            if kind == "EEG":
                if stream["info"]["desc"][0]["session"][0]["person"] != [person]:
                    faults.append(f"{file} names someone else")
                if len(stream["time_stamps"]):
                    spans.append((stream["time_stamps"][0], stream["time_stamps"][-1], file))
            elif kind == "Markers":
                codes = {code for (code,) in stream["time_series"]}
                if codes - {CODES[person], TRIAL_END}:
                    faults.append(f"{file} holds another person's trials")
    if not spans:
        faults.append("nothing was recorded")
    for (_, end, one), (start, _, other) in itertools.pairwise(sorted(spans)):
        if start <= end:
            faults.append(f"{one} and {other} share signal")
    return faults


def checkpoint_faults(folder: Path) -> list[str]:
    own = {hashlib.sha256(file.read_bytes()).hexdigest() for file in folder.glob("models/*.imago")}
    files = list(folder.glob("checkpoints/*.checkpoint"))
    faults = [] if files else [f"{folder.name} has no checkpoint"]
    for file in files:
        with zipfile.ZipFile(file) as archive:
            if json.loads(archive.read("checkpoint.json"))["model_sha256"] not in own:
                faults.append(f"{file} is of another person's model")
    return faults


def saved_trials(folder: Path) -> int:
    scores = (json.loads(file.read_text()) for file in folder.glob("sessions/*.json"))
    exercises = (each for score in scores for each in score["exercises"])
    return sum(each["hits"] + each["wrong"] + each["misses"] for each in exercises)


def prepare(scratch: Path, data: Path) -> None:
    models = [simulated_model(scratch, "glrsq"), scratch / "tangent.imago"]
    run("calibrate", *(scratch / "first").rglob("*.xdf"), "--decoder", "tangent", "-o", models[1])
    for person, model in zip(HANDS, models, strict=True):
        run("people", "add", person, "--data", data)
        run("people", "assign", person, model, "--data", data)


def main(rounds: int) -> int:
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    chance = random.Random(1)
    stream = stream_name("change")
    failures = 0
    with tempfile.TemporaryDirectory() as scratch, running("simulate", "--name", stream):
        data = Path(scratch, "data")
        folders = {person: data / "people" / person for person in HANDS}
        prepare(Path(scratch), data)
        print("round  killed at  trials finished  saved  faults")
        for number in range(1, rounds + 1):
            before = {person: saved_trials(folder) for person, folder in folders.items()}
            share = chance.random()
            finished = play_until_killed(data, stream, chance.sample(list(HANDS), 2), share)
            saved = Counter({each: saved_trials(folders[each]) - before[each] for each in HANDS})
            faults = recording_faults(data)
            faults += [fault for folder in folders.values() for fault in checkpoint_faults(folder)]
            faults += [f"{person} lost a trial" for person in finished - saved]
            failures += bool(faults)
            counts = f"{finished.total():16} {saved.total():6}"
            print(f"{number:5} {share:10.0%} {counts}  {'; '.join(faults) or 'none'}", flush=True)
    print(f"{failures} failures in {rounds} kills")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 20))
