#!/usr/bin/env python3
"""Prints the accuracy tables of docs/methods.md, as Markdown."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

import baselines
from parts import PARTS, Case, Part, Sources

ROOT = Path(__file__).resolve().parents[2]
DECODERS = [
    *("auto", "tangent", "mdm", "fgmdm", "glrsq", "dplm-mdm", "dplm-fgmdm", "dplm-glrsq"),
    *("csp-lda", "elm-ts-re", "fb-elm-ts-re", "rsodsf"),
]

Result = dict[str, float]


def start_worker() -> subprocess.Popen[str]:
    """Builds Imago if need be, and starts Worker.java on it."""
    launcher = ROOT / ("imago.cmd" if os.name == "nt" else "imago")
    subprocess.run([launcher, "--version"], check=True, stdout=sys.stderr)
    home = os.environ.get("JAVA_HOME")
    return subprocess.Popen(
        [
            Path(home, "bin", "java") if home else "java",
            f"@{ROOT / 'config' / 'jvm.options'}",
            *("-cp", ROOT / "server" / "target" / "imago.jar"),
            Path(__file__).with_name("Worker.java"),
        ],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
    )


def ask(worker: subprocess.Popen[str], row: str, case: Case, modes: list[str]) -> Result:
    """Calibrates and evaluates one row, such as `dplm-mdm --dimension 12`, on one case."""
    words = row.split()
    job = {
        "decoder": words[0],
        "dimension": int(words[words.index("--dimension") + 1]) if "--dimension" in words else None,
        "search": "--search" in words,
        "classes": ",".join(f"{name}={code}" for name, code in case.classes.items()) or None,
        "train": [str(file) for file in case.train],
        "test": [str(file) for file in case.test],
        "modes": modes,
    }
    assert worker.stdin and worker.stdout
    print(json.dumps(job), file=worker.stdin, flush=True)
    answer = worker.stdout.readline()
    if not answer:
        sys.exit(f"{row} failed on {case.name}.")
    return dict(json.loads(answer))


def line(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def table(part: Part, rows: list[str], cases: list[Case], worker: subprocess.Popen[str]) -> None:
    """Prints the means over the cases; each case's own figures go to standard error."""
    columns = {f"{mode}.{part.metric}": mode for mode in ["cv", *part.modes]}
    print(f"\n### {part.title}: mean {part.metric} of {len(cases)}\n")
    line("decoder", "paper", *columns.values(), "CPU s")
    line(*["---"] * (len(columns) + 3))
    for row in rows:
        results = []
        for case in cases:
            if row in baselines.PIPELINES:
                results.append(baselines.run(row, case))
            else:
                results.append(ask(worker, row, case, part.modes))
            print(json.dumps({"row": row, "case": case.name, **results[-1]}), file=sys.stderr)
        means = {key: mean(result[key] for result in results) for key in results[0]}
        figures = [f"{means[key]:.3f}" if key in means else "" for key in columns]
        seconds = f"{means['cpu_s']:.1f}" if "cpu_s" in means else ""
        line(f"`{row}`", part.published.get(row, ""), *figures, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", type=Path, help="the folder of the public recordings")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument(
        "--rows",
        nargs="+",
        metavar="ROW",
        help="decoders, such as glrsq, 'dplm-mdm --dimension 12' or pyriemann-mdm (default: all)",
    )
    parser.add_argument("--draws", type=int, default=3, help="of each simulated set (default: 3)")
    options = parser.parse_args()
    if options.draws < 1:
        parser.error("--draws must be at least 1")

    with tempfile.TemporaryDirectory() as scratch:
        sources = Sources(options.recordings, Path(scratch), options.draws)
        work = [(PARTS[name], PARTS[name].cases(sources)) for name in options.parts]
        for file in (f for _, cases in work for case in cases for f in case.train + case.test):
            if not file.is_file():
                sys.exit(f"{file} is missing. Name another folder, or other --parts.")
        with start_worker() as worker:
            for part, cases in work:
                rows = options.rows or [*DECODERS, *part.extra_rows, *baselines.PIPELINES]
                table(part, rows, cases, worker)


if __name__ == "__main__":
    main()
