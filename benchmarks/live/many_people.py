"""Times the list and a progress page with 20 and with 200 people, and decisions meanwhile.

python benchmarks/live/many_people.py [SECONDS]
"""

import json
import statistics
import sys
import tempfile
import threading
import time
import urllib.request
from contextlib import ExitStack
from pathlib import Path

from processes import Message, messages, port_of, running, state, stream_name, until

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


def fetch_ms(port: int, paths: list[str]) -> float:
    start = time.perf_counter()
    for path in paths:
        with urllib.request.urlopen(f"http://127.0.0.1:{port}/v1/people{path}") as reply:
            reply.read()
    return 1000 * (time.perf_counter() - start)


def browse(ports: list[int], seconds: float) -> dict[str, list[list[float]]]:
    """Asks each service in turn for each page."""
    times: dict[str, list[list[float]]] = {page: [[] for _ in ports] for page in PAGES}
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        for page, paths in PAGES.items():
            for port, found in zip(ports, times[page], strict=True):
                found.append(fetch_ms(port, paths))
                time.sleep(PAUSE_SECONDS)
    return times


def report(seconds: float, ports: list[int]) -> None:
    decisions: list[Message] = []
    heard = (message for message in messages(ports[-1]) if message["type"] == "decision")
    threading.Thread(target=decisions.extend, args=(heard,), daemon=True).start()
    browse(ports, seconds / 3)
    marks = [len(decisions)]
    time.sleep(seconds)
    marks.append(len(decisions))
    times = browse(ports, seconds)
    print(f"{'median ms':24} {CROWDS[0]:>6} {CROWDS[1]:>6}  ratio")
    for page, found in times.items():
        few, many = map(statistics.median, found)
        print(f"{page:24} {few:6.2f} {many:6.2f} {many / few:6.2f}")
    print(f"decisions, {CROWDS[1]} people    median    p99   late")
    phases = {"left alone": decisions[marks[0] : marks[1]], "while browsing": decisions[marks[1] :]}
    for name, made in phases.items():
        cuts = statistics.quantiles([decision["latency_us"] / 1000 for decision in made], n=100)
        late = sum(decision["late"] for decision in made)
        print(f"{name:24} {cuts[49]:6.2f} {cuts[98]:6.2f} {late:6} of {len(made)}")


def main(seconds: float) -> None:
    stream = stream_name("people")
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as programs:
        programs.enter_context(running("simulate", "--name", stream))
        ports = []
        for people in CROWDS:
            data = Path(scratch, str(people))
            fill(data, people)
            flags = ["--stream", stream, "--model", "starter", "--person", "P0", "--data", data]
            ports.append(port_of(programs.enter_context(running("serve", *flags, "--port", 0))))
        until(lambda: all(state(port)["state"] == "decoding" for port in ports))
        report(seconds, ports)


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 60)
