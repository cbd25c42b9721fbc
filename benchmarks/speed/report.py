"""Tables, and their places in docs/performance.md."""

import os
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from . import ROOT, jvm

PAGE = ROOT / "docs" / "performance.md"
PLOT = ROOT / "docs" / "images" / "latency.svg"


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Markdown, with every column but the first set to the right."""
    rule = ["---"] + ["--:"] * (len(head) - 1)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [head, rule, *rows])


def ratio(value: float) -> str:
    return f"{value:.{1 if value < 10 else 0}f}\N{MULTIPLICATION SIGN}"


@cache
def machine() -> str:
    cpu = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    name = re.search(r"model name\s*: (.*)", cpu)
    vectors = next((flag for flag in ("avx512f", "avx2", "asimd") if f" {flag}" in cpu), "no SIMD")
    virtual = "virtual " if " hypervisor" in cpu else ""
    return (
        f"*{os.cpu_count()} {virtual}cores of {name[1] if name else os.uname().machine}"
        f" ({vectors.upper()}), Linux, Java {jvm.version()}.*"
    )


def replace(part: str, text: str) -> None:
    """Puts the text between the page's two comments that name the part."""
    opening, closing = f"<!-- {part} -->\n", f"<!-- /{part} -->\n"
    before, rest = PAGE.read_text(encoding="utf-8").split(opening)
    PAGE.write_text(f"{before}{opening}{text}\n{closing}{rest.split(closing)[1]}", encoding="utf-8")
