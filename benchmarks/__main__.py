"""Runs the parts named, each followed by its own options. PART --help shows those.

A part with a table in docs/performance.md rewrites it there, unless --dry-run stands anywhere.
"""

import argparse
import gc
import inspect
import itertools
import pkgutil
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

from .rig import jvm, report

# For each part: its function, whose parameters are its options; its minutes on two cores; and
# what it measures.
PARTS = {
    "prepare": ("speed.workload:prepare_usual", 2, "nothing: it builds what the speed parts need"),
    "latency": ("speed.latency:compare", 7, "push to read, beside the relay and Python peers"),
    "hops": ("speed.computing:hops", 12, "one hop, beside Python peers"),
    "start": ("speed.start:launches", 1, "launch to the first decision"),
    "calibrating": ("speed.load:beside_calibration", 2, "decisions while a station calibrates"),
    "ward": ("speed.load:ward", 4, "many stations"),
    "clients": ("speed.load:many_clients", 1, "many clients of one station"),
    "overload": ("speed.load:overload", 1, "catching up after a freeze"),
    "delivery": ("speed.programs:delivery", 2, "the transport alone, beside a bare socket"),
    "shortcuts": ("speed.shortcuts:compare", 2, "what the uses of private interfaces buy"),
    "decoders": ("speed.computing:decoders", 3, "every decoder's hop and calibration"),
    "fitting": ("speed.computing:fitting", 1, "one fit, beside pyRiemann"),
    "dplm": ("speed.programs:dplm", 1, "DPLM's growth with the trials"),
    "calibration": ("speed.calibration:times", 2, "imago calibrate"),
    "scaling": ("speed.computing:scaling", 1, "imago evaluate on a long recording"),
    "formats": ("speed.formats:one_hour", 12, "opening an hour in each format"),
    "collectors": ("speed.computing:collectors", 2, "each garbage collector's pauses"),
    "people": ("speed.many_people:pages", 3, "the people's pages, with 20 and with 200"),
    "console": ("console:latency", 5, "what an open console costs"),
    "play": ("console:play", 4, "Play now, to the first catch"),
    "screenshots": ("console:screenshots", 5, "nothing: it saves pictures of a first day"),
    "endurance": ("endurance.endure:endure", 19, "memory, threads and handles over hours"),
    "kill": ("endurance.kill:kills", 7, "the files that a killed service leaves"),
    "change-person": ("endurance.change_person:kills", 7, "the same, killed in a change of person"),
    "accuracy": ("accuracy.accuracy:tables", 30, "every decoder, beside pyRiemann"),
    "glrsq-table": ("accuracy.programs:glrsq_table", 3, "GLRSQ with its paper's settings"),
    "transfer": ("accuracy.transfer:tables", 10, "starting from other people"),
    "commands": ("accuracy.programs:commands", 5, "hits, their delay, and doing nothing"),
    "lost-electrode": ("accuracy.programs:lost_electrode", 2, "a dead or noisy electrode"),
    "refit": ("accuracy.programs:refit", 3, "refits over five days"),
    "guard": ("accuracy.guard:disturbed", 3, "one-sided and swapped training"),
    "shift": ("accuracy.shift:moved_cap", 4, "a cap that moves in mid-session"),
}


def _options(name: str, part: Callable[..., object], arguments: list[str]) -> dict[str, Any]:
    """Each option is of its default's type; a tuple takes several."""
    parser = argparse.ArgumentParser(prog=f"python -m benchmarks {name}", description=part.__doc__)
    parser.add_argument("--dry-run", action="store_true", help="leave docs/ alone")
    for parameter in inspect.signature(part).parameters.values():
        flag, default = f"--{parameter.name.replace('_', '-')}", parameter.default
        if default is False:
            parser.add_argument(flag, action="store_true")
        else:
            values = default if isinstance(default, tuple) else (default,)
            parser.add_argument(
                flag,
                type=type(values[0]) if values else str,
                nargs="+" if values is default else None,
                default=default,
                help=f"default: {' '.join(map(str, values))}" if values else None,
            )
    return vars(parser.parse_args(arguments))


def _run(name: str, arguments: list[str]) -> bool:
    part = pkgutil.resolve_name(f"{__package__}.{PARTS[name][0]}")
    options = _options(name, part, arguments)
    report.rewriting = not options.pop("dry_run")
    # Collecting among all that was imported would pause a timing for tens of milliseconds.
    gc.freeze()
    start, met = time.monotonic(), True
    try:
        jvm.build()
        text = part(**options)
    except report.Shortfall as shortfall:
        text, met = str(shortfall), False
    except (OSError, RuntimeError, subprocess.CalledProcessError) as failure:
        print(f"{name} failed: {failure}", file=sys.stderr)
        return False
    if text:
        text += f"\n\n{report.conditions(jvm.version(), [name, *arguments])}"
        print(f"## {name} ({time.monotonic() - start:.0f} s)\n\n{text}\n", flush=True)
        report.replace(name, text)
    return met


def main(words: list[str]) -> None:
    if not words or words[0] in ("-h", "--help"):
        print(f"Usage: python -m benchmarks [PART [OPTION...]]...\n\n{__doc__}")
        print(f"{'part':15} minutes  measures")
        for name, (_, minutes, subject) in PARTS.items():
            print(f"{name:15} {minutes:7}  {subject}")
        return
    if words[0] not in PARTS:
        sys.exit(f"There is no part '{words[0]}'. Choose from {', '.join(PARTS)}.")
    starts = [i for i, word in enumerate(words) if word in PARTS]
    runs = [words[start:end] for start, end in itertools.pairwise([*starts, len(words)])]
    if len(runs) == 1:
        sys.exit(0 if _run(words[0], words[1:]) else 1)
    # Each in its own process, since liblsl keeps the settings that it first read.
    if "--dry-run" in words:
        runs = [run if "--dry-run" in run else [*run, "--dry-run"] for run in runs]
    command = [sys.executable, "-m", "benchmarks"]
    failed = [run[0] for run in runs if subprocess.call([*command, *run])]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
