"""Runs Imago's calibrations and evaluations in one warm JVM."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from ..rig import jvm
from .parts import Case

PLAYABLE = 0.70

Worker = subprocess.Popen[str]
Result = dict[str, Any]


def start_worker() -> Worker:
    command = jvm.command(Path(__file__).with_name("Worker.java"))
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    )


def ask(worker: Worker, row: str, case: Case, modes: list[str], save: Path | None = None) -> Result:
    """Fits and evaluates one row, such as `starter` or `dplm-mdm --dimension 12`, on one case.

    A case that is named after one of the prior's people is left out of that prior.
    """
    words = row.split()

    def option(name: str) -> str | None:
        return words[words.index(name) + 1] if name in words else None

    job = {
        "decoder": words[0],
        "dimension": option("--dimension"),
        "prototypes": option("--prototypes"),
        "epochs": option("--epochs"),
        "prior": option("--prior"),
        "search": "--search" in words,
        "person": case.name,
        "classes": ",".join(f"{name}={code}" for name, code in case.classes.items()) or None,
        "montage": case.montage,
        "train": [str(file) for file in case.train],
        "test": [str(file) for file in case.test],
        "modes": modes,
        "save": save and str(save),
    }
    assert worker.stdin and worker.stdout
    print(json.dumps(job), file=worker.stdin, flush=True)
    answer = worker.stdout.readline()
    if not answer:
        sys.exit(f"{row} failed on {case.name}.")
    return dict(json.loads(answer))


def line(*cells: str) -> None:
    """Prints a row of a Markdown table."""
    print("| " + " | ".join(cells) + " |", flush=True)


def playable(scores: list[float]) -> str:
    """How many people reach the accuracy that is commonly asked for control."""
    return f"{sum(round(score, 9) >= PLAYABLE for score in scores)} of {len(scores)}"


def require_files(cases: list[Case]) -> None:
    if not cases:
        sys.exit("The folder holds nobody's recordings. Name another folder, or other --sets.")
    for file in (f for case in cases for f in case.train + case.test):
        if not file.is_file():
            sys.exit(f"{file} is missing. Name another folder, or other --sets.")
