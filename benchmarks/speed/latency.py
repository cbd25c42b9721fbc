"""The delay from an outlet's push to a client's read, timed from outside at the real pace."""

import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pylsl
from matplotlib.figure import Figure

from .. import WORK
from ..rig import report
from ..rig.service import LOG, PATIENCE_SECONDS, connect, free_port, running, serve
from ..rig.streams import Amplifier, Client, sleep_until
from .peers import PEERS
from .workload import Workload, prepare

IMAGO = "Imago"
RELAY = "C relay"
# Even after a slow peer, the next service finds the processor idle.
LEAST_GAP_SECONDS = 0.0015
MOST_SILENT_HOPS = 1000

# Microseconds, by decoder and service. The relay decodes nothing, and stands under "".
Delays = dict[tuple[str, str], list[float]]


def _relay() -> Path:
    library = next(Path(pylsl.__file__).parent.glob("lib/liblsl.so*"))
    source = Path(__file__).with_name("relay.c")
    # The library may name itself differently from its file, so it is preloaded by its path.
    subprocess.run(["cc", "-O2", "-o", WORK / "relay", source, library], check=True)
    return library


def start_imago(stack: ExitStack, work: Workload, java_options: str = "") -> Client:
    amplifier = Amplifier(work.signal, work.rate)
    flags = ["--model", work.model, "--stream", amplifier.name]
    service = stack.enter_context(serve(*flags, java_options=java_options))
    return Client(stack.enter_context(service.connect()), amplifier)


def _start(stack: ExitStack, name: str, work: Workload) -> Client:
    if name == IMAGO:
        return start_imago(stack, work)
    amplifier = Amplifier(work.signal, work.rate)
    port = free_port()
    if name == RELAY:
        command = [WORK / "relay", work.channels, work.hop, amplifier.name, port]
        program = running(*command, environment={"LD_PRELOAD": str(_relay())})
    else:
        module = [sys.executable, "-m", f"{__package__}.peer_service"]
        program = running(*module, name, work.name, amplifier.name, port)
    return Client(stack.enter_context(connect(port, stack.enter_context(program))), amplifier)


def take_turns(clients: dict[tuple[str, str], Client], hops: int) -> Delays:
    """Each service has a turn within each hop, so that all meet the same disturbances."""
    delays: Delays = {key: [] for key in clients}
    due = time.perf_counter()
    while any(len(found) < hops for found in delays.values()):
        for key, client in clients.items():
            amplifier = client.amplifier
            turn = amplifier.hop_seconds / len(clients)
            sleep_until(max(due := due + turn, time.perf_counter() + LEAST_GAP_SECONDS))
            amplifier.push()
            begun = client.decided >= 0
            client.catch_up(PATIENCE_SECONDS if begun else turn / 2)
            if client.caught_up():
                delays[key].append(1e6 * (client.read_at - amplifier.pushed[-1]))
            elif begun or len(amplifier.pushed) > MOST_SILENT_HOPS:
                raise RuntimeError(f"{' '.join(key)} makes no decisions; see {LOG}")
    return {key: found[:hops] for key, found in delays.items()}


def _measure(works: dict[str, Workload], peers: Sequence[str], hops: int) -> Delays:
    with ExitStack() as stack:
        clients = {("", RELAY): _start(stack, RELAY, next(iter(works.values())))}
        # Imago is launched last, so that it has the least time to get ready.
        for name in (*peers, IMAGO):
            clients |= {(each, name): _start(stack, name, work) for each, work in works.items()}
        for client in clients.values():
            client.amplifier.await_reader()
        # What one Imago does after its decision must not fall into the other's turn.
        order = sorted(clients, key=lambda key: key[0])
        return take_turns({key: clients[key] for key in order}, hops)


def _plot(results: dict[int, Delays], decoder: str) -> None:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    panels = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    for axes, (channels, delays) in zip(panels, results.items(), strict=True):
        shares = np.linspace(0, 99.5, 200)
        for (each, name), values in delays.items():
            if each in (decoder, ""):
                width = 2.5 if name == IMAGO else 1.2
                axes.plot(np.percentile(values, shares) / 1e3, shares, label=name, linewidth=width)
        axes.set(title=f"{decoder}, {channels} channels", xlabel="push to read (ms)")
        axes.set_xlim(0, None)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("decisions at least this fast (%)")
    panels[-1].legend(loc="lower right")
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "imago"}):
        figure.savefig(report.image("latency.svg"), metadata={"Date": None, "Creator": None})


def compare(
    hops: int = 3000,
    decoders: Sequence[str] = ("auto", "mdm"),
    channels: Sequence[int] = (22, 64),
    peers: Sequence[str] = tuple(PEERS),
) -> str:
    """One run for each number of channels, at 16 hops a second. The first decoder is plotted."""
    prepare(*(f"{decoder}-{count}" for decoder in decoders for count in channels))
    results: dict[int, Delays] = {}
    rows = []
    for count in channels:
        works = {decoder: Workload(f"{decoder}-{count}") for decoder in decoders}
        results[count] = _measure(works, peers, hops)
        found = {key: np.percentile(values, [50, 99]) for key, values in results[count].items()}
        relay = found["", RELAY]
        rows.append([RELAY, count, *(f"{value:.0f}" for value in relay), "", ""])
        for decoder in decoders:
            for name in (IMAGO, *peers):
                times = found[decoder, name]
                ratios = (times / relay, times / found[decoder, IMAGO])
                cells = [f"{median:.2f} / {tail:.2f}" for median, tail in ratios]
                rows.append([f"{name}, `{decoder}`", count, *(f"{t:.0f}" for t in times), *cells])
    _plot(results, decoders[0])
    ratio_heads = [f"over {whose}: median / 99%" for whose in ("the relay's", "Imago's")]
    return report.table(["service", "channels", "median µs", "99% µs", *ratio_heads], rows)
