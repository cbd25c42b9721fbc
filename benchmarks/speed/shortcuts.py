"""What the two uses of private interfaces buy, each with and without it in one run."""

import statistics
import time
from contextlib import ExitStack

from ..rig import service
from ..rig.report import table
from .latency import start_imago, take_turns
from .workload import Workload

WITHOUT_DIRECT_WRITES = "-Dimago.directClients=0"
WITHOUT_OWN_LOADING = "--add-modules=jdk.incubator.vector"


def _delays_us(work: Workload, hops: int) -> list[float]:
    with ExitStack() as stack:
        variants = ("", WITHOUT_DIRECT_WRITES)
        clients = {("", flags): start_imago(stack, work, flags) for flags in variants}
        for client in clients.values():
            client.amplifier.await_reader()
        return [statistics.median(each) for each in take_turns(clients, hops).values()]


def _launches_ms(work: Workload, rounds: int) -> list[float]:
    times: dict[str, list[float]] = {"": [], WITHOUT_OWN_LOADING: []}
    for _ in range(rounds):
        for flags, found in times.items():
            launched = time.perf_counter()
            with service.serve("--model", work.model, java_options=flags):
                found.append(1e3 * (time.perf_counter() - launched))
    return [statistics.median(each) for each in times.values()]


def compare(workload: str = "auto-22", hops: int = 500, rounds: int = 9) -> str:
    work = Workload(workload)
    found = {
        ("writing through Netty's `unsafe()`", "push to read, µs"): _delays_us(work, hops),
        ("loading the Vector API", "launch to open ports, ms"): _launches_ms(work, rounds),
    }
    rows = [
        [*names, f"{ours:.0f}", f"{usual:.0f}", f"{usual / ours:.2f}"]
        for names, (ours, usual) in found.items()
    ]
    return table(["shortcut", "median of", "with", "without", "ratio"], rows)
