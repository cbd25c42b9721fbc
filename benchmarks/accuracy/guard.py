"""Measures what one-sided and swapped training do to an adapting model, on IV 2a.

The model is calibrated on day T and adapts to the first half of day E. It is then scored on the
second half, directly or after ten minutes of one class (75 trials) and 30 swapped labels.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

from .. import RECORDINGS
from ..rig import service
from ..rig.report import table

HALF = 144
SWAPPED = {"left": "right", "right": "left", "feet": "tongue", "tongue": "feet"}


def imago(*arguments: object) -> dict[str, Any]:
    return dict(json.loads(service.run(*arguments, "--json")))


def write_parts(day: Path, folder: Path) -> None:
    """Cuts a day into its halves, and makes the two bad stretches from the first."""
    covariances, labels = (np.load(day)[name] for name in ("covariances", "labels"))
    left = np.resize(np.flatnonzero(labels[:HALF] == "left"), 75)
    parts = {
        "first": (covariances[:HALF], labels[:HALF]),
        "one-class": (covariances[left], labels[left]),
        "swapped": (covariances[:30], np.array([SWAPPED[label] for label in labels[:30]])),
        "second": (covariances[HALF:], labels[HALF:]),
    }
    for name, (matrices, classes) in parts.items():
        np.savez(folder / name, covariances=matrices, labels=classes)


def second_half(model: Path, before: list[str]) -> tuple[float, int]:
    """The accuracy on the second half after the named parts, and the rollbacks in those."""
    files = [model.with_name(f"{name}.npz") for name in [*before, "second"]]
    head, whole = (
        imago("evaluate", model, *part, "--adapt", "supervised") for part in (files[:-1], files)
    )
    return (np.trace(whole["confusion"]) - np.trace(head["confusion"])) / HALF, head["rollbacks"]


def disturbed(recordings: Path = RECORDINGS, decoder: str = "auto", people: int = 9) -> str:
    """The table of docs/adapt.md."""
    days = recordings / "bci-iv-2a"
    rows: list[list[object]] = []
    scores = []
    for person in (f"A0{number + 1}" for number in range(people)):
        with service.scratch() as folder:
            model = folder / "model.imago"
            imago("calibrate", days / f"{person}T.npz", "-o", model, "--decoder", decoder)
            write_parts(days / f"{person}E.npz", folder)
            calm, _ = second_half(model, ["first"])
            upset, rollbacks = second_half(model, ["first", "one-class", "swapped"])
        scores.append((calm, upset))
        rows.append([person, f"{calm:.3f}", f"{upset:.3f}", rollbacks])
    rows.append(["mean", *(f"{mean:.3f}" for mean in np.mean(scores, axis=0)), ""])
    return table(["person", "undisturbed", "disturbed", "rollbacks"], rows)
