"""Moves the simulated cap halfway through a live run, and plots docs/images/shift.png.

Three stations of one `imago serve` decode the same LSL stream, one in each mode of adaptation.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from ..rig import report
from ..rig.service import Service, scratch, serve, simulate, simulated_model, stream_name

MODES = {"none": ("#b3261e", ":"), "recenter": ("#1f6fb2", "--"), "supervised": ("#1b7f4b", "-")}
RATE_HZ = 250
HALF_MINUTES = 10
SPEED = 8
SMOOTHING_TRIALS = 16
RECOVERY_MINUTES = 3
# A window lies inside the imagery from 1.5 s after the cue on.
EARLY_SECONDS = 1.5

Scores = list[tuple[float, bool]]


def score_trials(service: Service, station: str) -> Scores:
    """Each trial's minute, and whether the mean of its decisions was right."""
    scores: Scores = []
    label, cue_seconds, seconds = None, 0.0, 0.0
    inside: list[float] = []
    for message in service.messages(station):
        if message["type"] == "decision":
            seconds = message["sample"] / RATE_HZ
            if label and seconds > cue_seconds + EARLY_SECONDS:
                inside.append(message["probabilities"][label])
        elif message["type"] == "trial":
            if inside:
                scores.append((cue_seconds / 60, sum(inside) / len(inside) > 0.5))
            label, cue_seconds, inside = message["label"], seconds, []
        if seconds > 2 * HALF_MINUTES * 60:
            break
    return scores


def measure(folder: Path, decoder: str) -> dict[str, Scores]:
    model = simulated_model(folder, decoder)
    stream = stream_name()
    stations = {mode: {"adapt": mode} for mode in MODES}
    amplifier = ["--speed", SPEED, "--shift-after", HALF_MINUTES * 60, "--seed", 2]
    with serve("--model", model, "--stream", stream, "--no-record", stations=stations) as service:
        for mode in MODES:
            next(each for each in service.messages(mode) if "in sight" in each.get("reason", ""))
        with simulate(stream, *amplifier), ThreadPoolExecutor() as pool:
            return dict(zip(MODES, pool.map(partial(score_trials, service), MODES), strict=True))


def plot(results: dict[str, Scores], decoder: str) -> None:
    figure, axes = plt.subplots(figsize=(8, 3.4), layout="constrained")
    kernel = np.full(SMOOTHING_TRIALS, 100 / SMOOTHING_TRIALS)
    for mode, (colour, dashes) in MODES.items():
        minutes, right = np.array(results[mode]).T
        running_mean = np.convolve(right, kernel, "valid")
        minutes = minutes[SMOOTHING_TRIALS - 1 :]
        axes.plot(minutes, running_mean, dashes, color=colour, label=f"--adapt {mode}")
    axes.axhline(50, color="0.7", linewidth=0.8, zorder=0)
    axes.text(0.2, 51, "chance", color="0.4")
    axes.axvline(HALF_MINUTES, color="0.3", linewidth=0.8)
    axes.text(HALF_MINUTES + 0.15, 27, "the cap moves, gains change")
    axes.set(xlim=(0, 2 * HALF_MINUTES), ylim=(25, 103), xlabel="minutes of simulated EEG")
    axes.set(ylabel=f"right of the last {SMOOTHING_TRIALS} trials (%)")
    axes.set_title(f"{decoder}, left against right, live over LSL", loc="left")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", frameon=False, ncols=1, fontsize="small")
    figure.savefig(report.image("shift.png"), dpi=120)


def moved_cap(decoder: str = "auto") -> str:
    """The plot and the table of docs/adapt.md."""
    with scratch() as folder:
        results = measure(folder, decoder)
    plot(results, decoder)
    recovered = HALF_MINUTES + RECOVERY_MINUTES
    spans = [(0, HALF_MINUTES), (HALF_MINUTES, recovered), (recovered, 2 * HALF_MINUTES)]
    rows = []
    for mode, scores in results.items():
        parts = [[hit for minute, hit in scores if start <= minute < end] for start, end in spans]
        rows.append([f"`{mode}`", *(f"{sum(right)} of {len(right)}" for right in parts)])
    return report.table(["trials right", *(f"minutes {a} to {b}" for a, b in spans)], rows)
