"""The parts that drive the pages in Chromium. They need Node.js and `npm ci`."""

import subprocess
from pathlib import Path

from .. import WORK
from ..rig.report import Shortfall

# What the scripts exit with when they miss a limit; Node's own failures give 1.
SHORTFALL = 3


def _node(script: str, *arguments: object) -> str:
    command = ["node", str(Path(__file__).with_name(script)), *map(str, arguments)]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode == SHORTFALL:
        raise Shortfall(done.stdout.strip())
    done.check_returncode()
    return done.stdout.strip()


def latency(pairs: int = 8, seconds: int = 10, warm_up: int = 60) -> str:
    """Runs the demo with the console open and closed in turn, so many seconds each."""
    return _node("latency.js", pairs, seconds, warm_up)


def play(people: int = 3, speed: float = 1.0, apples: bool = False) -> str:
    """With --apples each person also plays for 40 apples, trying and never trying."""
    return _node("play.js", people, speed, "apples" if apples else "catch")


def screenshots(folder: Path = WORK / "screenshots") -> None:
    """Saves each step of a first day, at desktop and tablet width."""
    _node("screenshots.js", folder)
    print(f"The pictures are in {folder}.")
