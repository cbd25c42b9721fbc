"""Measures Imago beside its peers, and rewrites the tables and the plot of docs/performance.md."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import ROOT, computing, jvm, latency, load, report


def main() -> None:
    parts: dict[str, Callable[[], str]] = {
        "decoders": computing.decoders,
        "hops": computing.hops,
        "fitting": lambda: computing.fitting(options.recordings),
        "scaling": computing.scaling,
        "collectors": computing.collectors,
        "latency": lambda: latency.compare(None if options.dry_run else report.PLOT),
        "start": latency.first_decisions,
        "load": load.capacity,
        "overload": load.overload,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; or all")
    parser.add_argument("--dry-run", action="store_true", help="print, and leave docs/ alone")
    parser.add_argument(
        "--recordings",
        type=Path,
        default=ROOT.parent / "shared" / "data",
        help="the folder that holds bci-iv-2a/A01T.npz, for the part 'fitting'",
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no part named {', '.join(sorted(unknown))}")

    jvm.build()
    failed = []
    for name in options.parts or parts:
        start = time.monotonic()
        try:
            text = f"{parts[name]()}\n\n{report.machine()}"
        except (OSError, RuntimeError, subprocess.CalledProcessError) as failure:
            print(f"{name} failed: {failure}", file=sys.stderr)
            failed.append(name)
            continue
        print(f"## {name} ({time.monotonic() - start:.0f} s)\n\n{text}\n", flush=True)
        if not options.dry_run:
            report.replace(name, text)
    sys.exit(f"No results for: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
