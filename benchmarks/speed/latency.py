"""The delay from an outlet's push to a client's read, timed from outside at the real pace."""

import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pylsl
from matplotlib.figure import Figure

from . import WORK, jvm
from .peers import PEERS, Workload
from .report import table
from .rig import Amplifier, Client, free_port, running, serve, sleep_until

RELAY = "C relay"
SETTLING_HOPS = 100
MEASURED_HOPS = 700

Delays = dict[str, list[float]]


def _relay() -> Path:
    library = next(Path(pylsl.__file__).parent.glob("lib/liblsl.so*"))
    source = Path(__file__).with_name("relay.c")
    # The library may name itself differently from its file, so it is preloaded by its path.
    subprocess.run(["cc", "-O2", "-o", WORK / "relay", source, library], check=True)
    return library


def _start(stack: ExitStack, name: str, workload: str, work: Workload) -> tuple[Amplifier, Client]:
    amplifier = Amplifier(work)
    port = free_port()
    if name == "Imago":
        _, port = serve(stack, workload, {"default": amplifier})
    elif name == RELAY:
        command = [WORK / "relay", work.channels, work.hop, amplifier.name, port]
        stack.enter_context(running(command, LD_PRELOAD=str(_relay())))
    else:
        module = [sys.executable, "-m", f"{__package__}.peer_service"]
        stack.enter_context(running([*module, name, workload, amplifier.name, port]))
    client = stack.enter_context(closing(Client(port)))
    amplifier.await_reader()
    return amplifier, client


def _measure(workload: str) -> Delays:
    """All run side by side, taking turns within each hop, so they meet the same disturbances."""
    work = Workload(workload)
    delays: Delays = {name: [] for name in (*PEERS, RELAY, "Imago")}
    with ExitStack() as stack:
        services = {name: _start(stack, name, workload, work) for name in delays}
        due = time.perf_counter()
        for hop in range(1, SETTLING_HOPS + MEASURED_HOPS + 1):
            for name, (amplifier, client) in services.items():
                due += amplifier.hop_seconds / len(services)
                sleep_until(due)
                amplifier.push()
                if hop >= work.window_hops:
                    client.until(hop * work.hop)
                if hop > SETTLING_HOPS:
                    delays[name].append(1e6 * (client.read_at - amplifier.pushed[-1]))
    return delays


def _plot(results: dict[int, Delays], file: Path) -> None:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    for axes, (channels, delays) in zip(
        figure.subplots(1, 2, sharey=True), results.items(), strict=True
    ):
        shares = np.linspace(0, 99.5, 200)
        for name, values in delays.items():
            width = 2.5 if name == "Imago" else 1.2
            axes.plot(np.percentile(values, shares) / 1e3, shares, label=name, linewidth=width)
        axes.set(title=f"mdm, {channels} channels", xlabel="push to read (ms)", xlim=(0, None))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("decisions at least this fast (%)")
    figure.axes[1].legend(loc="lower right")
    file.parent.mkdir(exist_ok=True)
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "imago"}):
        figure.savefig(file, metadata={"Date": None, "Creator": None})


def compare(plot: Path | None) -> str:
    jvm.prepare("mdm-22", "mdm-64")
    results = {channels: _measure(f"mdm-{channels}") for channels in (22, 64)}
    if plot:
        _plot(results, plot)
    rows = []
    for channels, delays in results.items():
        ours = np.percentile(delays["Imago"], [50, 99])
        for name in ("Imago", *PEERS, RELAY):
            theirs = np.percentile(delays[name], [50, 99])
            ratios = [f"{value:.2f}" for value in theirs / ours]
            rows.append([name, channels, *(f"{value:.0f}" for value in theirs), *ratios])
    head = ["service", "channels", "median µs", "99% µs", "median / Imago's", "99% / Imago's"]
    return table(head, rows)


def first_decisions() -> str:
    workloads = ("mdm-22", "auto-64", "rsodsf-64")
    jvm.prepare(*workloads)
    rows = []
    for workload in workloads:
        work = Workload(workload)
        decisions: list[Any] = []
        with ExitStack() as stack:
            begun = time.perf_counter()
            amplifier, client = _start(stack, "Imago", workload, work)
            due = ready = time.perf_counter()
            decoding = False
            while len(decisions) < 100:
                sleep_until(due := due + amplifier.hop_seconds)
                amplifier.push()
                if (hops := len(amplifier.pushed)) < work.window_hops:
                    continue
                if hops > 1000:
                    raise RuntimeError(f"{workload} never began to decode")
                for message in client.until(hops * work.hop):
                    decoding |= message.get("state") == "decoding"
                    if decoding and message["type"] == "decision":
                        decisions.append(message)
        decoder, channels = workload.split("-")
        slowest = max(decision["latency_us"] for decision in decisions) / 1e3
        late = sum(decision["late"] for decision in decisions)
        rows.append([f"`{decoder}`", channels, f"{ready - begun:.1f}", late, f"{slowest:.1f}"])
    return table(["decoder", "channels", "launch to reading s", "late", "slowest ms"], rows)
