"""Tables, and their places in docs/performance.md."""

import os
import platform
import re
import shlex
from collections.abc import Iterable, Sequence
from pathlib import Path

from .. import ROOT, WORK

PAGE = ROOT / "docs" / "performance.md"

rewriting = True
"""Whether this run may change docs/."""


class Shortfall(Exception):
    """A part ran to its end and missed its limit. The message is its table."""


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Markdown, with every column but the first set to the right."""
    rule = ["---"] + ["--:"] * (len(head) - 1)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [head, rule, *rows])


def ratio(value: float) -> str:
    return f"{value:.{1 if value < 10 else 0}f}\N{MULTIPLICATION SIGN}"


def image(name: str) -> Path:
    """Where a plot goes."""
    return (ROOT / "docs" / "images" if rewriting else WORK) / name


def _processor() -> str:
    if platform.system() != "Linux":
        return f"cores of {platform.machine()}"
    cpu = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    name = re.search(r"model name\s*: (.*)", cpu)
    vectors = next((flag for flag in ("avx512f", "avx2", "asimd") if f" {flag}" in cpu), "no SIMD")
    virtual = "virtual " if " hypervisor" in cpu else ""
    return f"{virtual}cores of {name[1] if name else platform.machine()} ({vectors.upper()})"


def conditions(java: str, words: Sequence[str]) -> str:
    """The line below a table: the machine, and the options if there were any."""
    line = f"{os.cpu_count()} {_processor()}, {platform.system()}, Java {java}"
    if flags := os.environ.get("JAVA_OPTS"):
        line += f" with `{flags}`"
    return f"*{line}; `{shlex.join(words)}`.*" if words[1:] else f"*{line}.*"


def replace(part: str, text: str) -> None:
    """Puts the text between the page's two comments that name the part, if it has them."""
    opening, closing = f"<!-- {part} -->\n", f"<!-- /{part} -->\n"
    before, found, rest = PAGE.read_text(encoding="utf-8").partition(opening)
    if found and rewriting:
        after = rest.split(closing)[1]
        PAGE.write_text(f"{before}{opening}{text}\n{closing}{after}", encoding="utf-8")
