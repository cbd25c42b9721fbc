"""The parts that need no network: hops, fitting, evaluation and the collector."""

import re
import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from pyriemann.classification import MDM, FgMDM
from pyriemann.geometry.mean import mean_riemann

from . import WORK, jvm
from .peers import PEERS, Peer, Workload
from .report import ratio, table

HOPS = {
    "mdm": "`mdm`",
    "glrsq": "`glrsq`",
    "tangent": "`tangent`",
    "unprojected": "tangent, unprojected",
}
COLLECTORS = {"Serial": "SerialGC", "Parallel": "ParallelGC", "G1": "G1GC", "ZGC": "ZGC"}


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _peer_microseconds(peer: Peer) -> float:
    """The median hop, once the peer has shown that it decides as Imago does."""
    signal, labels = peer.work.signal, peer.work["labels"]
    found = np.array([peer(frames).argmax() for frames in signal])
    if (share := np.mean((found == labels)[labels >= 0])) < 0.99:
        raise RuntimeError(f"{type(peer).__name__} agrees with Imago on only {share:.0%} of hops")
    return 1e6 * statistics.median(_seconds(partial(peer, frames)) for frames in [*signal] * 2)


def hops() -> str:
    cases = [(decoder, channels) for decoder in HOPS for channels in (22, 64)]
    jvm.prepare(*(f"{decoder}-{channels}" for decoder, channels in cases))
    rows = []
    for decoder, channels in cases:
        name = f"{decoder}-{channels}"
        ours, allocated = jvm.jmh(name)
        theirs = [_peer_microseconds(peer(Workload(name))) for peer in PEERS.values()]
        beside = [cell for peer in theirs for cell in (f"{peer:.0f}", ratio(peer / ours))]
        rows.append([HOPS[decoder], channels, f"{ours:.1f}", f"{allocated:.0f}", *beside])
        if decoder == "mdm":
            plain, allocated = jvm.jmh(name, "-Dimago.vector=off")
            beside = [cell for peer in theirs for cell in ("", ratio(peer / plain))]
            rows.append(
                ["`mdm`, plain kernels", channels, f"{plain:.1f}", f"{allocated:.0f}", *beside]
            )
    peers = [cell for peer in PEERS for cell in (f"{peer} µs", "ratio")]
    return table(["hop", "channels", "Imago µs", "bytes", *peers], rows)


def decoders() -> str:
    cells: dict[str, list[str]] = {}
    for cost in jvm.run("DecoderCosts", WORK):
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


def fitting(recordings: Path) -> str:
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
    for ours in jvm.run("Fitting", file):
        title, fit = fits[ours["name"]]
        theirs = 1e3 * statistics.median(_seconds(fit) for _ in range(5))
        rows.append([title, f"{ours['ms']:.1f}", f"{theirs:.0f}", ratio(theirs / ours["ms"])])
    return table(["fit", "Imago ms", "pyRiemann ms", "ratio"], rows)


def scaling() -> str:
    jvm.prepare("mdm-22")
    seconds = {}
    for trials in (48, 480):
        file = WORK / f"{trials}.xdf"
        jvm.run("SessionFile", file, trials // 4)
        command = [jvm.IMAGO, "evaluate", str(WORK / "mdm-22.imago"), str(file), "--json"]
        evaluate = partial(subprocess.run, command, check=True, capture_output=True)
        seconds[trials] = statistics.median(_seconds(evaluate) for _ in range(3))
    return table(
        ["trials of 7 s", "`evaluate` s", "ratio"],
        [[trials, f"{took:.1f}", ratio(took / seconds[48])] for trials, took in seconds.items()],
    )


def collectors() -> str:
    jvm.prepare("mdm-22")
    others = [option for option in jvm.OPTIONS if not re.fullmatch(r"-XX:\+Use\w+GC", option)]
    rows = []
    for title, flag in COLLECTORS.items():
        log = WORK / f"{flag}.log"
        options = [*others, f"-XX:+Use{flag}", f"-Xlog:safepoint:file={log}"]
        [result] = jvm.run("BesideCalibration", WORK, options=options)
        pause = max(map(int, re.findall(r"Total: (\d+) ns", log.read_text(encoding="utf-8"))))
        delays = [f"{pause / 1e6:.1f}", f"{result['worst_ms']:.0f}", f"{result['late']:.1%}"]
        rows.append([title, *delays, f"{result['calibration_s']:.1f}"])
    return table(["collector", "longest pause ms", "worst delay ms", "late", "calibration s"], rows)
