"""The parts that need no network: hops, fitting, evaluation and the collector."""

import itertools
import re
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from pyriemann.classification import MDM, FgMDM
from pyriemann.geometry.mean import mean_riemann

from .. import RECORDINGS, WORK
from ..rig import jvm, service
from ..rig.report import ratio, table
from .peers import PEERS, Peer
from .workload import (
    SLICE_MILLIS,
    SLICES,
    Array,
    Workload,
    hop_bytes,
    hop_microseconds,
    prepare,
    run,
)

ALSO_PLAIN = ("auto", "mdm")
COLLECTORS = {"Serial": "SerialGC", "Parallel": "ParallelGC", "G1": "G1GC", "ZGC": "ZGC"}


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _slice_microseconds(peer: Peer, hops: Iterator[Array]) -> float:
    start, count = time.perf_counter(), 0
    while (passed := time.perf_counter() - start) < SLICE_MILLIS / 1e3:
        peer(next(hops))
        count += 1
    return 1e6 * passed / count


def _peer_microseconds(kind: str, work: Workload) -> float:
    """A hop in the fastest slice, once the peer has shown that it decides as Imago does."""
    peer = Peer(kind, work)
    signal, labels = work.signal, work["labels"]
    found = np.array([peer(frames).argmax() for frames in signal])
    if (share := np.mean((found == labels)[labels >= 0])) < 0.99:
        raise RuntimeError(f"{kind} agrees with {work.name} on only {share:.0%} of hops")
    loop = itertools.cycle(signal)
    return min(_slice_microseconds(peer, loop) for _ in range(SLICES))


def _best_of_turns(
    work: Workload, kernels: Sequence[Sequence[str]], rounds: int
) -> tuple[list[float], list[float]]:
    """The least microseconds of Imago under each set of flags, and of each peer."""
    ours, theirs = [], []
    for _ in range(rounds):
        ours.append([hop_microseconds(work.name, flags) for flags in kernels])
        theirs.append([_peer_microseconds(kind, work) for kind in PEERS])
    return np.min(ours, axis=0).tolist(), np.min(theirs, axis=0).tolist()


def hops(
    decoders: Sequence[str] = ("auto", "mdm", "glrsq", "tangent", "unprojected"),
    channels: Sequence[int] = (22, 64),
    rounds: int = 3,
) -> str:
    """Times one hop in JMH and in each peer by turns; auto and mdm also on the plain kernels."""
    cases = list(itertools.product(decoders, channels))
    prepare(*(f"{decoder}-{count}" for decoder, count in cases))
    rows = []
    for decoder, count in cases:
        work = Workload(f"{decoder}-{count}")
        title = "tangent, unprojected" if decoder == "unprojected" else f"`{decoder}`"
        members = f" of {len(work.members)}" if decoder == "auto" else ""
        kernels: dict[str, Sequence[str]] = {title + members: ()}
        if decoder in ALSO_PLAIN:
            kernels |= {f"{title}, plain kernels": ("-Dimago.vector=off",)}
        ours, theirs = _best_of_turns(work, list(kernels.values()), rounds)
        for (name, flags), hop in zip(kernels.items(), ours, strict=True):
            beside = [
                cell
                for peer in theirs
                for cell in ("" if flags else f"{peer:.0f}", ratio(peer / hop))
            ]
            rows.append([name, count, f"{hop:.1f}", f"{hop_bytes(work.name, flags):.0f}", *beside])
    peers = [cell for peer in PEERS for cell in (f"{peer} µs", "ratio")]
    return table(["hop", "channels", "Imago µs", "bytes", *peers], rows)


def decoders() -> str:
    cells: dict[str, list[str]] = {}
    for cost in run("DecoderCosts", WORK):
        cells.setdefault(f"`{cost['decoder']}`", []).extend(
            [
                f"{cost['median_us']:.0f} / {cost['p99_us']:.0f}",
                f"{cost['after_us']:.0f}",
                cost["bytes"],
                f"{cost['calibration_s']:.1f}",
            ]
        )
    head = ["decision µs", "after µs", "bytes", "calibration s"]
    return table(
        ["decoder", *(cell for n in (22, 64) for cell in (f"{n} channels: {head[0]}", *head[1:]))],
        [[name, *row] for name, row in cells.items()],
    )


def fitting(recordings: Path = RECORDINGS) -> str:
    file = recordings / "bci-iv-2a" / "A01T.npz"
    with np.load(file) as arrays:
        covariances, labels = arrays["covariances"].astype(float), arrays["labels"]
    fits: dict[str, tuple[str, Callable[[], object]]] = {
        "means": (
            "four class means to 1e-8, one thread",
            lambda: [mean_riemann(covariances[labels == k], tol=1e-8) for k in set(labels)],
        ),
        "mdm": ("`mdm`", lambda: MDM().fit(covariances, labels)),
        "fgmdm": ("`fgmdm`", lambda: FgMDM().fit(covariances, labels)),
    }
    rows = []
    for ours in run("Fitting", file):
        title, fit = fits[ours["name"]]
        theirs = 1e3 * statistics.median(_seconds(fit) for _ in range(5))
        rows.append([title, f"{ours['ms']:.1f}", f"{theirs:.0f}", ratio(theirs / ours["ms"])])
    return table(["fit", "Imago ms", "pyRiemann ms", "ratio"], rows)


def scaling() -> str:
    prepare("mdm-22")
    seconds = {}
    for trials in (48, 480):
        file = WORK / f"{trials}.xdf"
        run("SessionFile", file, trials // 4)
        evaluate = partial(service.run, "evaluate", WORK / "mdm-22.imago", file, "--json")
        seconds[trials] = statistics.median(_seconds(evaluate) for _ in range(3))
    return table(
        ["trials of 7 s", "`evaluate` s", "ratio"],
        [[trials, f"{took:.1f}", ratio(took / seconds[48])] for trials, took in seconds.items()],
    )


def collectors() -> str:
    prepare("mdm-22")
    others = [option for option in jvm.OPTIONS if not re.fullmatch(r"-XX:\+Use\w+GC", option)]
    rows = []
    for title, flag in COLLECTORS.items():
        log = WORK / f"{flag}.log"
        options = [*others, f"-XX:+Use{flag}", f"-Xlog:safepoint:file={log}"]
        [result] = run("BesideCalibration", WORK, options=options)
        pause = max(map(int, re.findall(r"Total: (\d+) ns", log.read_text(encoding="utf-8"))))
        delays = [f"{pause / 1e6:.1f}", f"{result['worst_ms']:.0f}", f"{result['late']:.1%}"]
        rows.append([title, *delays, f"{result['calibration_s']:.1f}"])
    return table(["collector", "longest pause ms", "worst delay ms", "late", "calibration s"], rows)
