"""Times the list and a progress page with 20 and with 200 people, and decisions meanwhile."""

import json
import statistics
import threading
import time
from contextlib import ExitStack
from pathlib import Path

from ..rig.report import ratio, table
from ..rig.service import Message, Service, scratch, serve, simulate, stream_name, until

CROWDS = (20, 200)
SESSIONS = 30
PAUSE_SECONDS = 0.02
PAGES = {
    "list, as the page asks": ["?q=&limit=26"],
    "list, whole": [""],
    "progress page": ["/P7", "/P7/report", "/_unassigned"],
}


def session(day: int) -> Message:
    started = f"2026-01-{day:02}T10:00:00Z"
    counts = {"hits": day, "wrong": 0, "misses": 40 - day, "rest_trials": 10, "rest_commands": 1}
    fall = {"left": 0.3, "right": 0.1, "laterality": 0.5}
    return {
        "format": 1,
        "started": started,
        "ended": started,
        "exercises": [{"classes": ["rest", "right"], **counts}],
        "time_to_command_s": 2.0,
        "practice_minutes": 8.0,
        "rhythms": [{"cue": "right", "trials": 40, "mu": fall, "beta": fall}],
    }


def fill(data: Path, people: int) -> None:
    for number in range(people):
        folder = data / "people" / f"P{number}"
        (folder / "sessions").mkdir(parents=True)
        person = {"format": 1, "id": folder.name, "note": "", "created": "2026-01-01T09:00:00Z"}
        (folder / "person.json").write_text(json.dumps(person))
        for day in range(1, SESSIONS + 1):
            file = folder / "sessions" / f"202601{day:02}T100000.000Z.json"
            file.write_text(json.dumps(session(day)))


def fetch_ms(service: Service, paths: list[str]) -> float:
    start = time.perf_counter()
    for path in paths:
        service.get(f"/v1/people{path}")
    return 1000 * (time.perf_counter() - start)


def browse(services: list[Service], seconds: float) -> dict[str, list[list[float]]]:
    """Asks each service in turn for each page."""
    times: dict[str, list[list[float]]] = {page: [[] for _ in services] for page in PAGES}
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        for page, paths in PAGES.items():
            for service, found in zip(services, times[page], strict=True):
                found.append(fetch_ms(service, paths))
                time.sleep(PAUSE_SECONDS)
    return times


def measure(seconds: float, services: list[Service]) -> str:
    decisions: list[Message] = []
    heard = (message for message in services[-1].messages() if message["type"] == "decision")
    threading.Thread(target=decisions.extend, args=(heard,), daemon=True).start()
    browse(services, seconds / 3)
    marks = [len(decisions)]
    time.sleep(seconds)
    marks.append(len(decisions))
    times = browse(services, seconds)
    rows: list[list[object]] = []
    for page, found in times.items():
        few, many = map(statistics.median, found)
        rows.append([page, f"{few:.2f}", f"{many:.2f}", ratio(many / few)])
    fetches = table(["median ms", *(f"{people} people" for people in CROWDS), "ratio"], rows)
    phases = {"left alone": decisions[marks[0] : marks[1]], "while browsing": decisions[marks[1] :]}
    rows = []
    for name, made in phases.items():
        cuts = statistics.quantiles([decision["latency_us"] / 1000 for decision in made], n=100)
        late = sum(decision["late"] for decision in made)
        rows.append([name, f"{cuts[49]:.2f}", f"{cuts[98]:.2f}", f"{late} of {len(made)}"])
    head = [f"decisions, {CROWDS[1]} people", "median ms", "99% ms", "late"]
    return f"{fetches}\n\n{table(head, rows)}"


def pages(seconds: float = 60.0) -> str:
    """Leaves the services alone for so many seconds, and then browses as long."""
    stream = stream_name()
    with scratch() as folder, simulate(stream), ExitStack() as programs:
        services = []
        for people in CROWDS:
            data = folder / str(people)
            fill(data, people)
            flags = ["--stream", stream, "--model", "starter", "--person", "P0", "--data", data]
            services.append(programs.enter_context(serve(*flags)))
        until(lambda: all(service.state()["state"] == "decoding" for service in services))
        return measure(seconds, services)
