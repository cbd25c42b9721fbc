"""Kills `imago serve` while it changes person, and checks the files that it leaves.

A only ever trains the right hand and B the left, each with a model of their own, so that a file
shows whose trials it holds.
"""

import hashlib
import http.client
import itertools
import json
import logging
import random
import threading
import time
import zipfile
from collections import Counter
from pathlib import Path

import pyxdf

from ..rig.report import Shortfall, table
from ..rig.service import (
    Service,
    run,
    scratch,
    serve,
    simulate,
    simulated_model,
    stream_name,
    until,
)

HANDS = {"A": "right", "B": "left"}
CODES = {"A": "770", "B": "769"}
TRIAL_END = "800"
TRIAL_SECONDS = 1.6


def practise(service: Service, person: str) -> int:
    """Plays until a trial counts, and returns how many the service says that the session has."""
    while True:
        until(lambda: service.state()["commands_held"] is None)
        service.post("trial-start", label=HANDS[person])
        time.sleep(TRIAL_SECONDS)
        if session := service.post("trial-end")["session"]:
            return int(session["trials"])


def play_until_killed(data: Path, stream: str, order: list[str], share: float) -> Counter[str]:
    """Changes person once, and is killed this far into the next change. Returns finished trials."""
    first, second = order
    flags = ["--stream", stream, "--markers", "none", "--adapt", "supervised", "--refit", "off"]
    with serve(*flags, "--person", first, "--data", data) as service:
        finished = Counter({first: practise(service, first)})
        start = time.monotonic()
        service.post("select-person", person=second)
        change_seconds = time.monotonic() - start
        finished[second] = practise(service, second)
        service.post("trial-start", label=HANDS[second])
        threading.Timer(share * change_seconds, service.process.kill).start()
        try:
            # Should a change be quicker than the first, the kill falls in a later one.
            for person in itertools.cycle(order):
                service.post("select-person", person=person)
        except (OSError, http.client.HTTPException):
            service.process.wait()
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


def prepare(folder: Path, data: Path) -> None:
    models = [simulated_model(folder, decoder) for decoder in ("glrsq", "tangent")]
    for person, model in zip(HANDS, models, strict=True):
        run("people", "add", person, "--data", data)
        run("people", "assign", person, model, "--data", data)


def kills(rounds: int = 20) -> str:
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    chance = random.Random(1)
    stream = stream_name()
    finished: Counter[str] = Counter()
    faults = set()
    with scratch() as root, simulate(stream):
        data = root / "data"
        folders = {person: data / "people" / person for person in HANDS}
        prepare(root, data)
        for _ in range(rounds):
            before = {person: saved_trials(folder) for person, folder in folders.items()}
            share = chance.random()
            played = play_until_killed(data, stream, chance.sample(list(HANDS), 2), share)
            saved = Counter({each: saved_trials(folders[each]) - before[each] for each in HANDS})
            finished += played
            faults |= set(recording_faults(data))
            faults |= {fault for folder in folders.values() for fault in checkpoint_faults(folder)}
            faults |= {f"{person} lost a trial" for person in played - saved}
    row = [rounds, finished.total(), "; ".join(sorted(faults)) or "none"]
    text = table(["kills", "trials finished", "faults"], [row])
    if faults:
        raise Shortfall(text)
    return text
