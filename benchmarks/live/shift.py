"""Moves the simulated cap halfway through a live run, and plots docs/images/shift.png.

Three stations of one `imago serve` decode the same LSL stream, one in each mode of adaptation.

python benchmarks/live/shift.py [DECODER]
"""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from processes import ROOT, messages, port_of, running, simulated_model, stream_name

MODES = {"none": ("#b3261e", ":"), "recenter": ("#1f6fb2", "--"), "supervised": ("#1b7f4b", "-")}
RATE_HZ = 250
HALF_MINUTES = 10
SPEED = 8
SMOOTHING_TRIALS = 16
RECOVERY_MINUTES = 3
# A window lies inside the imagery from 1.5 s after the cue on.
EARLY_SECONDS = 1.5

Scores = list[tuple[float, bool]]


def score_trials(port: int, station: str) -> Scores:
    """Each trial's minute, and whether the mean of its decisions was right."""
    scores: Scores = []
    label, cue_seconds, seconds = None, 0.0, 0.0
    inside: list[float] = []
    for message in messages(port, station):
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
    stream = stream_name("shift")
    config = folder / "imago.toml"
    config.write_text("".join(f'[stations.{mode}]\nadapt = "{mode}"\n' for mode in MODES))
    arguments = ["--config", config, "--model", model, "--stream", stream, "--data", folder]
    amplifier = ["--name", stream, "--speed", SPEED, "--shift-after", HALF_MINUTES * 60]
    with running("serve", *arguments, "--no-record", "--port", 0) as service:
        port = port_of(service)
        for mode in MODES:
            next(each for each in messages(port, mode) if "in sight" in each.get("reason", ""))
        with running("simulate", *amplifier, "--seed", 2), ThreadPoolExecutor() as pool:
            return dict(zip(MODES, pool.map(score_trials, [port] * 3, MODES), strict=True))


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
    image = ROOT / "docs" / "images" / "shift.png"
    image.parent.mkdir(exist_ok=True)
    figure.savefig(image, dpi=120)


def main(decoder: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        results = measure(Path(scratch), decoder)
    recovered = HALF_MINUTES + RECOVERY_MINUTES
    spans = [(0, HALF_MINUTES), (HALF_MINUTES, recovered), (recovered, 2 * HALF_MINUTES)]
    for mode, scores in results.items():
        cells = []
        for start, end in spans:
            right = [hit for minute, hit in scores if start <= minute < end]
            cells.append(f"minutes {start}-{end}: {sum(right)} of {len(right)}")
        print(f"{mode:11}", "   ".join(cells))
    plot(results, decoder)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "auto")
