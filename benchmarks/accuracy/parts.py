"""What each table calibrates on and tests on, and what the papers report there."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from . import synthetic

HANDS = {"left": "T1", "right": "T2"}
RIGHT_HAND = {"rest": "T0", "right": "T2"}
GDF_HANDS = {"left": "769", "right": "770"}
IV_2A_MONTAGE = (
    *("Fz", "FC3", "FC1", "FCz", "FC2", "FC4", "C5", "C3", "C1", "Cz", "C2", "C4", "C6"),
    *("CP3", "CP1", "CPz", "CP2", "CP4", "P1", "Pz", "P2", "POz"),
)


@dataclass(frozen=True)
class Case:
    """One person or one draw. `classes` maps names to cue codes; empty means every label."""

    name: str
    train: list[Path]
    test: list[Path]
    classes: dict[str, str] = field(default_factory=dict)
    montage: tuple[str, ...] = ()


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


def iv_2a(recordings: Path, classes: dict[str, str]) -> list[Case]:
    folder = recordings / "bci-iv-2a"
    people = [f"A0{number}" for number in range(1, 10)]
    return [Case(p, [folder / f"{p}T.npz"], [folder / f"{p}E.npz"], classes) for p in people]


def iv_2b(recordings: Path) -> list[Case]:
    """Everyone in the folder: day 1, then days 2 to 5."""
    folder = recordings / "bci-iv-2b"
    people = sorted(file.name.split("-")[0] for file in folder.glob("B*-5.edf"))
    days = {p: [folder / f"{p}-{day}.edf" for day in range(1, 6)] for p in people}
    return [Case(p, days[p][:1], days[p][1:], GDF_HANDS) for p in people]


def physionet(recordings: Path, classes: dict[str, str]) -> list[Case]:
    """Everyone in the folder who has the last run."""
    folder = recordings / "physionet"

    def runs(person: str, *numbers: int) -> list[Path]:
        return [folder / f"{person}R{n:02}.edf" for n in numbers]

    people = sorted(file.name[:4] for file in folder.glob("S*R12.edf"))
    return [Case(p, runs(p, 3, 4, 7, 8), runs(p, 11, 12), classes) for p in people]


def left_right(recordings: Path) -> list[Case]:
    folder = recordings / "left-right"
    train = [folder / f"calibration-{run}.edf" for run in (1, 2, 3, 4)]
    test = [folder / f"feedback1-{run}.edf" for run in (1, 2, 3)]
    return [Case("left-right", train, test, GDF_HANDS)]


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
        lambda sources: iv_2a(sources.recordings, {}),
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
        lambda sources: iv_2a(sources.recordings, {"left": "left", "right": "right"}),
        published={"rsodsf": "0.897"},
    ),
    "physionet": Part(
        "PhysioNet, runs 3, 4, 7, 8 to runs 11, 12",
        "accuracy",
        ["none", "recenter"],
        lambda sources: physionet(sources.recordings, HANDS),
        SEARCHES,
    ),
    "left-right": Part(
        "left-right, calibration to feedback",
        "accuracy",
        ["none", "recenter"],
        lambda sources: left_right(sources.recordings),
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
