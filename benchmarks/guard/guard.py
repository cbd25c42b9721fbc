"""Measures what one-sided and swapped training do to an adapting model, on IV 2a.

The model is calibrated on day T and adapts to the first half of day E. It is then scored on the
second half, directly or after ten minutes of one class (75 trials) and 30 swapped labels.

    python benchmarks/guard/guard.py [--decoder NAME] [--data FOLDER]
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
HALF = 144
SWAPPED = {"left": "right", "right": "left", "feet": "tongue", "tongue": "feet"}


def imago(*arguments: object) -> dict[str, Any]:
    command = [str(ROOT / "imago"), *map(str, arguments), "--json"]
    result: dict[str, Any] = json.loads(
        subprocess.run(command, check=True, capture_output=True).stdout
    )
    return result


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--decoder", default="auto")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data")
    options = parser.parse_args()
    print("| person | undisturbed | disturbed | rollbacks |\n|---|---|---|---|")
    scores = []
    for person in (f"A0{number}" for number in range(1, 10)):
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / "model.imago"
            days = options.data / "bci-iv-2a"
            imago("calibrate", days / f"{person}T.npz", "-o", model, "--decoder", options.decoder)
            write_parts(days / f"{person}E.npz", model.parent)
            calm, _ = second_half(model, ["first"])
            disturbed, rollbacks = second_half(model, ["first", "one-class", "swapped"])
        scores.append((calm, disturbed))
        print(f"| {person} | {calm:.3f} | {disturbed:.3f} | {rollbacks} |", flush=True)
    print("| mean | {:.3f} | {:.3f} | |".format(*np.mean(scores, axis=0)))


if __name__ == "__main__":
    main()
