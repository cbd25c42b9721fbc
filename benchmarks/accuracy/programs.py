"""The accuracy parts that are single Java files."""

from pathlib import Path

from .. import RECORDINGS
from ..rig import jvm

HERE = Path(__file__).parent


def commands(recordings: Path = RECORDINGS) -> str:
    """The tables of docs/adapt.md."""
    return jvm.output(HERE / "Commands.java", recordings)


def lost_electrode(
    recordings: Path = RECORDINGS, decoder: str = "auto", adapt: str = "recenter"
) -> str:
    """The table of docs/signal.md."""
    return jvm.output(HERE / "LostElectrode.java", recordings, decoder, adapt)


def refit(recordings: Path = RECORDINGS, decoder: str = "auto") -> str:
    """The table of docs/people.md."""
    return jvm.output(HERE / "RefitDays.java", recordings / "bci-iv-2b", decoder)


def glrsq_table(recordings: Path = RECORDINGS) -> str:
    """GLRSQ by default and as in its paper's table IX, for docs/methods.md."""
    return jvm.output(HERE / "GlrsqTable.java", recordings)
