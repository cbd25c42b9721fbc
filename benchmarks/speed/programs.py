"""The speed parts that are single Java files."""

from pathlib import Path

from .. import RECORDINGS
from ..rig import jvm

HERE = Path(__file__).parent


def delivery(rounds: int = 300) -> str:
    """Sends so many messages by each route."""
    return jvm.output(HERE / "Delivery.java", rounds)


def dplm(recordings: Path = RECORDINGS) -> str:
    files = [recordings / "bci-iv-2a" / f"{person}T.npz" for person in ("A01", "A03")]
    return jvm.output(HERE / "DplmGrowth.java", *files)
