"""Prints the accuracy tables of docs/methods.md, as Markdown."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

from .. import RECORDINGS
from ..rig.service import scratch
from . import baselines
from .parts import PARTS, Case, Part, Sources
from .worker import PLAYABLE, Worker, ask, line, playable, require_files, start_worker

DECODERS = [
    *("auto", "tangent", "mdm", "fgmdm", "glrsq", "dplm-mdm", "dplm-fgmdm", "dplm-glrsq"),
    *("csp-lda", "elm-ts-re", "fb-elm-ts-re", "rsodsf"),
]


def table(part: Part, rows: Sequence[str], cases: list[Case], worker: Worker) -> None:
    """Prints the means over the cases; each case's own figures go to standard error."""
    columns = {f"{mode}.{part.metric}": mode for mode in ["cv", *part.modes]}
    print(f"\n### {part.title}: mean {part.metric} of {len(cases)}\n")
    line("decoder", "paper", *columns.values(), "CPU s", f"reach {PLAYABLE:.2f}")
    line(*["---"] * (len(columns) + 4))
    for row in rows:
        results = []
        for case in cases:
            if row in baselines.PIPELINES:
                results.append(baselines.run(row, case))
            else:
                results.append(ask(worker, row, case, part.modes))
            print(json.dumps({"row": row, "case": case.name, **results[-1]}), file=sys.stderr)
        known = results[0].keys() & {*columns, "cpu_s"}
        means = {key: mean(result[key] for result in results) for key in known}
        figures = [f"{means[key]:.3f}" if key in means else "" for key in columns]
        seconds = f"{means['cpu_s']:.1f}" if "cpu_s" in means else ""
        last = [key for key in columns if key in known][-1].replace("kappa", "accuracy")
        reach = playable([result[last] for result in results])
        line(f"`{row}`", part.published.get(row, ""), *figures, seconds, reach)


def tables(
    recordings: Path = RECORDINGS,
    sets: Sequence[str] = tuple(PARTS),
    rows: Sequence[str] = (),
    draws: int = 3,
) -> None:
    """A row is a decoder, such as glrsq, 'dplm-mdm --dimension 12' or pyriemann-mdm; by default
    there are all. Each simulated set is drawn so many times.
    """
    if set(sets) - set(PARTS) or draws < 1:
        sys.exit(f"--sets takes {', '.join(PARTS)}, and --draws at least 1.")
    with scratch() as folder:
        sources = Sources(recordings, folder, draws)
        work = [(PARTS[name], PARTS[name].cases(sources)) for name in sets]
        for _, cases in work:
            require_files(cases)
        with start_worker() as worker:
            for part, cases in work:
                every = [*DECODERS, *part.extra_rows, *baselines.PIPELINES]
                table(part, rows or every, cases, worker)
