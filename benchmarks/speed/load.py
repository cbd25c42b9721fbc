"""Many stations, many clients, a calibration next door, and a service that has fallen behind."""

import signal
import sys
import threading
import time
from collections.abc import Sequence

from ..rig.report import table
from ..rig.service import LOG, Service, serve, simulate, stream_name
from ..rig.streams import Amplifier, Client, make_room, sleep_until
from .ward import Stretch, after, open_ward
from .workload import Workload

DELAY_HEADS = ["late or skipped", "not read in 20 ms", "median ms", "99% ms"]
CALIBRATING = "calibrating"
CUES_SPEED = 8


def _stretch(work: Workload, stations: int, clients: int, seconds: float) -> Stretch:
    with open_ward(work, stations, clients) as opened:
        return opened.measure_until(after(seconds))


def _delays(stretch: Stretch) -> list[str]:
    counts = (stretch.late_or_skipped, stretch.not_read_in_time)
    return [*(f"{count / stretch.due:.2%}" for count in counts), *stretch.milliseconds(50, 99)]


def ward(
    stations: Sequence[int] = (64, 128, 256),
    clients: int = 4,
    seconds: float = 15.0,
    workload: str = "auto-22",
) -> str:
    """Each station has so many clients. What a station costs is the slope from a ward of one."""
    make_room(max(stations))
    work = Workload(workload)
    alone = _stretch(work, 1, clients, seconds)
    head = [*DELAY_HEADS, "pace", "cores", "resident MB", "ms a second a station", "MB a station"]
    rows: list[list[object]] = []
    for count in (1, *stations):
        try:
            found = alone if count == 1 else _stretch(work, count, clients, seconds)
        except (OSError, RuntimeError) as failure:
            print(f"{count} stations: {failure}", file=sys.stderr)
            rows.append([count, count * clients, "broke down", *[""] * (len(head) - 1)])
            continue
        more = (1e3 * (found.cores - alone.cores), found.megabytes - alone.megabytes)
        slopes = [f"{each / (count - 1):.1f}" if count > 1 else "" for each in more]
        totals = [f"{found.pace:.0%}", f"{found.cores:.2f}", f"{found.megabytes:.0f}"]
        rows.append([count, count * clients, *_delays(found), *totals, *slopes])
        print(*rows[-1], sep=" | ", file=sys.stderr)
    return table(["stations", "clients", *head], rows)


def many_clients(
    counts: Sequence[int] = (1000, 2000), seconds: float = 15.0, workload: str = "auto-22"
) -> str:
    rows = []
    for count in counts:
        found = _stretch(Workload(workload), 1, count, seconds)
        rows.append([count, *_delays(found), f"{found.cores:.2f}", f"{found.megabytes:.0f}"])
    return table(["clients", *DELAY_HEADS, "cores", "resident MB"], rows)


class _Calibration(threading.Thread):
    """Starts a guided calibration as soon as there is signal, and follows it to its end."""

    def __init__(self, service: Service, trials_per_class: int) -> None:
        super().__init__(daemon=True)
        self.training = False
        self.outcome = "the service ended"
        self._service = service
        self._trials = trials_per_class

    def run(self) -> None:
        messages = self._service.messages(CALIBRATING)
        next(messages)
        while not self._service.state(CALIBRATING)["stream"]:
            time.sleep(0.5)
        self._service.post(
            "calibration", CALIBRATING, action="start", trials_per_class=self._trials
        )
        for message in messages:
            if message["type"] == "calibration":
                self.training |= message["phase"] == "training"
                if message["phase"] in ("done", "failed", "cancelled"):
                    self.outcome = f"{message['phase']}: {message.get('message')}"
                    return


def beside_calibration(
    stations: int = 8, trials_per_class: int = 20, workload: str = "auto-22"
) -> str:
    """So many stations decode while another trains auto on 64 channels at 1000 Hz."""
    stream = stream_name()
    make_room(stations + 2)
    others = {CALIBRATING: {"stream": stream, "markers": "none"}}
    with open_ward(Workload(workload), stations, 1, others) as opened:
        stretches = {"waiting": opened.measure_until(after(10))}
        calibration = _Calibration(opened.service, trials_per_class)
        flags = ["--profile", "neuroscan-access", "--speed", CUES_SPEED, "--station", CALIBRATING]
        with simulate(stream, *flags, "--follow", opened.service.port) as amplifier:
            calibration.start()
            opened.play_until(lambda: calibration.training or not calibration.is_alive())
            # No amplifier would go on at this speed.
            amplifier.kill()
            stretches["training"] = opened.measure_until(lambda: not calibration.is_alive())
    if not calibration.outcome.startswith("done"):
        raise RuntimeError(f"the calibration did not finish ({calibration.outcome}); see {LOG}")
    rows = [
        [name, each.due, each.late_or_skipped, each.not_read_in_time, *each.milliseconds(50, 100)]
        for name, each in stretches.items()
    ]
    return table(["the other station is", "decisions", *DELAY_HEADS[:3], "slowest ms"], rows)


def overload(workload: str = "auto-22") -> str:
    """Freezes the service while samples keep coming, and watches how it catches up."""
    work = Workload(workload)
    amplifier = Amplifier(work.signal, work.rate)
    rows = []
    with serve("--model", work.model, "--stream", amplifier.name) as service:
        client = Client(service.connect(), amplifier)
        amplifier.await_reader()
        due = time.perf_counter()

        def play(hops: int) -> None:
            nonlocal due
            for _ in range(hops):
                sleep_until(due := due + amplifier.hop_seconds)
                amplifier.push()

        for hops in (8, 32, 80):
            play(64)
            client.catch_up()
            service.process.send_signal(signal.SIGSTOP)
            try:
                play(hops)
            finally:
                thawed = time.perf_counter()
                service.process.send_signal(signal.SIGCONT)
            kinds = [message["type"] for message in client.catch_up()]
            if not client.caught_up():
                raise RuntimeError(f"the service never caught up; see {LOG}")
            waited = f"{1e3 * (client.read_at - thawed):.1f}"
            rows.append([hops, kinds.count("decision"), kinds.count("command"), waited])
    return table(["windows behind", "decisions sent", "commands", "ms to the newest"], rows)
