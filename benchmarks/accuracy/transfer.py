"""Prints docs/methods.md's tables on starting from other people, as Markdown."""

import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mean

import numpy as np

from .. import RECORDINGS
from . import baselines, parts
from .parts import Case
from .worker import PLAYABLE, Result, Worker, ask, line, playable, require_files, start_worker

TASKS = {"left against right": parts.HANDS, "right against rest": parts.RIGHT_HAND}


def balanced(result: Result, mode: str, files: slice = slice(None)) -> float:
    """The mean of the classes' recall over these of the test files."""
    totals = np.array(result[f"{mode}.confusions"])
    confusion = np.diff(totals, axis=0, prepend=0)[files].sum(axis=0)
    return float(np.mean(np.diag(confusion) / confusion.sum(axis=1)))


def cell(scores: list[float]) -> str:
    if len(scores) == 1:
        return f"{scores[0]:.3f}"
    return f"{mean(scores):.3f} ({playable(scores)})"


def header(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    line("", *columns)
    line(*["---"] * (len(columns) + 1))


def run(worker: Worker, row: str, cases: list[Case], *modes: str) -> list[Result]:
    """Each person's own figures go to standard error."""
    results = []
    for case in cases:
        results.append(ask(worker, row, case, list(modes)))
        scores = {mode: balanced(results[-1], mode) for mode in modes}
        print(json.dumps({"row": row, "case": case.name, **scores}), file=sys.stderr)
    return results


def column(results: list[Result], mode: str, files: slice = slice(None)) -> str:
    return cell([balanced(result, mode, files) for result in results])


def uncalibrated(cases: list[Case]) -> list[Case]:
    return [replace(case, train=[], test=case.train + case.test) for case in cases]


def physionet(recordings: Path, worker: Worker) -> None:
    for title, classes in TASKS.items():
        cases = parts.physionet(recordings, classes)
        require_files(cases)
        whole = uncalibrated(cases)
        header(
            f"PhysioNet, {title}",
            "no trials, all six runs",
            "learning from the first trial",
            "calibrated on runs 3, 4, 7, 8",
        )
        starter = run(worker, "starter", whole, "recenter", "supervised")
        line("`starter`", column(starter, "recenter"), column(starter, "supervised"), "")
        for row in ("auto", "auto --prior none"):
            line(f"`{row}`", "", "", column(run(worker, row, cases, "recenter"), "recenter"))
        for row in baselines.TRANSFER:
            alone, calibrated = (baselines.transfer(row, whole, each) for each in (whole, cases))
            line(f"`{row}`", cell(alone), "", cell(calibrated))


def amplifiers(recordings: Path, worker: Worker) -> None:
    people = uncalibrated(parts.physionet(recordings, parts.HANDS))
    graz = parts.iv_2a(recordings, {"left": "left", "right": "right"})
    sets = {
        "IV 2a's hands, day T": [replace(case, train=[], test=case.train) for case in graz],
        "IV 2a's hands, day E": [replace(case, train=[]) for case in graz],
        "IV 2b, five days": uncalibrated(parts.iv_2b(recordings)),
        "`left-right`, feedback runs": [
            replace(case, train=[]) for case in parts.left_right(recordings)
        ],
    }
    header(
        "Other amplifiers, left against right",
        "`starter`",
        "`starter`, learning",
        *(f"`{row}`" for row in baselines.TRANSFER),
    )
    for title, unnamed in sets.items():
        require_files(unnamed)
        cases = [
            replace(case, montage=parts.IV_2A_MONTAGE) if case.test[0].suffix == ".npz" else case
            for case in unnamed
        ]
        results = run(worker, "starter", cases, "recenter", "supervised")
        peers = [cell(baselines.transfer(row, people, cases)) for row in baselines.TRANSFER]
        line(title, column(results, "recenter"), column(results, "supervised"), *peers)
    results = run(worker, "starter", uncalibrated(parts.left_right(recordings)), "supervised")
    after = column(results, "supervised", slice(-3, None))
    line("the same, after learning from the first four runs", "", after, "", "")


def days(recordings: Path, worker: Worker) -> None:
    cases = parts.iv_2b(recordings)
    require_files(cases)
    header("IV 2b, day by day", *(f"day {day}" for day in range(1, 6)))

    def each_day(results: list[Result], mode: str, count: int) -> list[str]:
        return [
            f"{mean(balanced(result, mode, slice(day, day + 1)) for result in results):.3f}"
            for day in range(count)
        ]

    starter = run(worker, "starter", uncalibrated(cases), "recenter", "supervised")
    line("`starter`", *each_day(starter, "recenter", 5))
    line("`starter`, learning through the days", *each_day(starter, "supervised", 5))
    calibrated = run(worker, "auto", cases, "recenter")
    line("`auto`, calibrated on day 1 alone", "", *each_day(calibrated, "recenter", 4))


TABLES = {"physionet": physionet, "amplifiers": amplifiers, "days": days}


def tables(recordings: Path = RECORDINGS, sets: Sequence[str] = tuple(TABLES)) -> None:
    if set(sets) - set(TABLES):
        sys.exit(f"--sets takes {', '.join(TABLES)}.")
    print(f"Mean balanced accuracy; in brackets, the people who reach {PLAYABLE:.2f}.")
    with start_worker() as worker:
        for name in sets:
            TABLES[name](recordings, worker)
