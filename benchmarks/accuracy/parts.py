"""What each table calibrates on and tests on, and what the papers report there."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import synthetic


@dataclass(frozen=True)
class Case:
    """One person or one draw. `classes` maps names to cue codes; empty means every label."""

    name: str
    train: list[Path]
    test: list[Path]
    classes: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Sources:
    recordings: Path
    scratch: Path
    draws: int


@dataclass(frozen=True)
class Part:
    """One table. `extra_rows` are decoders with options; `published` is by row."""

    title: str
    metric: str
    modes: list[str]
    cases: Callable[[Sources], list[Case]]
    extra_rows: list[str] = field(default_factory=list)
    published: dict[str, str] = field(default_factory=dict)


def iv_2a(sources: Sources, classes: dict[str, str]) -> list[Case]:
    folder = sources.recordings / "bci-iv-2a"
    people = [f"A0{number}" for number in range(1, 10)]
    return [Case(p, [folder / f"{p}T.npz"], [folder / f"{p}E.npz"], classes) for p in people]


def physionet(sources: Sources) -> list[Case]:
    def runs(person: str, *numbers: int) -> list[Path]:
        return [sources.recordings / "physionet" / f"{person}R{n:02}.edf" for n in numbers]

    return [
        Case(person, runs(person, 3, 4, 7, 8), runs(person, 11, 12), {"left": "T1", "right": "T2"})
        for person in ("S001", "S002", "S003")
    ]


def left_right(sources: Sources) -> list[Case]:
    folder = sources.recordings / "left-right"
    train = [folder / f"calibration-{run}.edf" for run in (1, 2, 3, 4)]
    test = [folder / f"feedback1-{run}.edf" for run in (1, 2, 3)]
    return [Case("left-right", train, test, {"left": "769", "right": "770"})]


def simulated(sources: Sources, name: str) -> list[Case]:
    cases = []
    for seed in range(sources.draws):
        train, test = (sources.scratch / f"{name}-{seed}-{use}.npz" for use in ("train", "test"))
        synthetic.write(name, seed, [train, test])
        cases.append(Case(f"draw {seed}", [train], [test]))
    return cases


SEARCHES = ["mdm --search", "dplm-fgmdm --search"]

PARTS = {
    "iv-2a": Part(
        "IV 2a, four classes, day T to day E",
        "kappa",
        ["none", "recenter", "supervised"],
        lambda sources: iv_2a(sources, {}),
        ["dplm-mdm --dimension 8", "dplm-mdm --dimension 12"],
        {
            "mdm": "0.52",
            "fgmdm": "0.55",
            "glrsq": "0.586",
            "dplm-mdm --dimension 8": "0.44",
            "dplm-mdm --dimension 12": "0.47",
            "dplm-fgmdm": "0.571",
            "elm-ts-re": "0.584",
            "fb-elm-ts-re": "0.628",
        },
    ),
    "iv-2a-hands": Part(
        "IV 2a, left against right, day T to day E",
        "accuracy",
        ["none"],
        lambda sources: iv_2a(sources, {"left": "left", "right": "right"}),
        published={"rsodsf": "0.897"},
    ),
    "physionet": Part(
        "PhysioNet, runs 3, 4, 7, 8 to runs 11, 12",
        "accuracy",
        ["none", "recenter"],
        physionet,
        SEARCHES,
    ),
    "left-right": Part(
        "left-right, calibration to feedback",
        "accuracy",
        ["none", "recenter"],
        left_right,
        SEARCHES,
    ),
    "syn1": Part(
        "SynI, simulated",
        "accuracy",
        ["none"],
        lambda sources: simulated(sources, "SynI"),
        published={"mdm": "0.973", "glrsq": "0.975"},
    ),
    "syn2": Part(
        "SynII, simulated",
        "accuracy",
        ["none"],
        lambda sources: simulated(sources, "SynII"),
        published={"mdm": "0.904", "glrsq": "0.914"},
    ),
}
