"""The Python and C# clients and the manual's examples: scripted, and against the service."""

import json
import os
import queue
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from archives import wait_for

CLIENTS = Path(__file__).resolve().parent.parent / "clients"
SAMPLES = json.loads((CLIENTS / "samples" / "messages.json").read_text(encoding="utf-8"))
HELLO = SAMPLES["server"][0]
UNITY = CLIENTS / "csharp" / "Tests~" / "UnityLoop.cs"
PATIENCE_SECONDS = 120


class Program:
    """A child process whose output is read a line at a time."""

    def __init__(self, command):
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            env={**os.environ, "PYTHONPATH": str(CLIENTS / "python"), "PYTHONUNBUFFERED": "1"},
        )
        self.lines = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        for line in self.process.stdout:
            self.lines.put(line)
        self.lines.put("The program has ended.")

    def line(self):
        return self.lines.get(timeout=PATIENCE_SECONDS)

    def next(self):
        return json.loads(self.line())

    def until(self, **fields):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not fields.items() <= (message := self.next()).items():
            assert time.monotonic() < deadline, f"no message with {fields}"
        return message

    def send(self, message):
        print(json.dumps(message), file=self.process.stdin, flush=True)

    def stop(self):
        self.process.terminate()
        self.process.wait(PATIENCE_SECONDS)


class Scripted:
    """The service's end of one connection. Its clock is an hour from the client's."""

    def __init__(self, listener):
        self.socket, _ = listener.accept()
        self.socket.settimeout(PATIENCE_SECONDS)
        self.lines = (line for line in self.socket.makefile("rb") if line.strip())

    def say(self, message, age=0.0):
        stamped = {**message, "sent_ms": round((time.time() - age + 3600) * 1000)}
        self.socket.sendall(json.dumps(stamped, ensure_ascii=False).encode() + b"\n")
        return stamped

    def hear(self):
        return json.loads(next(self.lines))


def command(seq):
    return {"type": "command", "seq": seq, "label": "left", "confidence": 1}


def compile_csharp(folder, *sources):
    program = folder / "program.exe"
    client = CLIENTS / "csharp" / "Runtime" / "ImagoClient.cs"
    subprocess.run(["mcs", "-warnaserror", f"-out:{program}", client, *sources], check=True)
    return ["mono", program]


@pytest.fixture(scope="module")
def probes(tmp_path_factory):
    source = CLIENTS / "csharp" / "Tests~" / "Probe.cs"
    return {
        "python": [sys.executable, CLIENTS / "python" / "tests" / "probe.py"],
        "csharp": compile_csharp(tmp_path_factory.mktemp("csharp"), source),
    }


@pytest.fixture
def run():
    programs = []

    def start(*words):
        programs.append(Program(words))
        return programs[-1]

    yield start
    for program in programs:
        program.stop()


@pytest.fixture(params=["python", "csharp"])
def probe(request, run, probes):
    return lambda port, station="": run(*probes[request.param], port, station, "", "")


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_SECONDS)
        yield server


@pytest.fixture
def greeted(probe, listener):
    client = probe(listener.getsockname()[1] - 1)
    service = Scripted(listener)
    assert service.say(HELLO) == client.next()
    return client, service


@contextmanager
def frozen(program):
    program.process.send_signal(signal.SIGSTOP)
    os.waitpid(program.process.pid, os.WUNTRACED)
    try:
        yield
    finally:
        program.process.send_signal(signal.SIGCONT)


@pytest.fixture(scope="module")
def demo_port(imago):
    demo = Program([imago, "demo", "--port", "0"])
    while not (address := re.search(r"http://127\.0\.0\.1:(\d+)", line := demo.line())):
        assert demo.process.poll() is None, line
    yield int(address[1])
    demo.stop()


def test_reads_every_sample_and_skips_what_is_no_message(greeted):
    client, service = greeted
    service.socket.sendall("\n".join([*SAMPLES["malformed"], ""]).encode())
    for sample in SAMPLES["server"] + SAMPLES["future"]:
        assert service.say(sample) == client.next()


def test_writes_every_sample(greeted):
    client, service = greeted
    for sample in SAMPLES["client"]:
        client.send(sample)
        assert service.hear() == sample


def test_chooses_the_person_and_the_difficulty_stops_and_resumes(greeted):
    client, service = greeted
    for message in (
        {"type": "select-person", "person": "P1"},
        {"type": "select-person", "person": None},
        {"type": "difficulty", "level": 0},
        {"type": "difficulty", "follow": False},
        {"type": "commands", "action": "stop"},
        {"type": "commands", "action": "resume"},
        {"type": "trial-end", "abandoned": True},
    ):
        client.send(message)
        assert service.hear() == message


def test_knows_the_person_the_cue_and_why_commands_are_held(greeted):
    client, service = greeted
    for message, known in (
        ({**HELLO, "person": "P1"}, ["P1", "Not connected."]),
        ({"type": "status", "state": "decoding", "commands_held": "Stop."}, ["P1", "Stop."]),
        ({"type": "status", "state": "signal-lost", "reason": "Gone."}, ["P1", "Gone."]),
        ({"type": "status", "state": "decoding", "commands_held": None}, ["P1", None]),
        ({**command(1), "trial": 7, "cue": "rest", "matches_cue": False}, [7, "rest", False]),
        (command(2), [None, None, None]),
    ):
        assert service.say({**message, "report": True}) == client.next()
        assert client.next() == known


def test_drops_a_command_that_the_network_held_back(greeted):
    client, service = greeted
    service.say(command(1), age=1.5)
    service.say(command(2))
    assert client.next()["seq"] == 2


def test_drops_a_command_that_waited_while_the_process_was_frozen(greeted):
    client, service = greeted
    with frozen(client):
        service.say(command(1))
        time.sleep(1)
    service.say(SAMPLES["future"][0])
    assert client.next()["type"] == "forecast"


def test_drops_a_command_that_the_game_was_too_busy_to_take(greeted):
    client, service = greeted
    service.say({"type": "nap"})
    service.say(command(1))
    service.say(SAMPLES["future"][0])
    assert [client.next()["type"], client.next()["type"]] == ["nap", "forecast"]


def test_starts_afresh_when_the_service_sets_its_clock_back(greeted, listener):
    client, service = greeted
    service.say(HELLO, age=60)
    client.next()
    time.sleep(2.2)
    service.say(command(1), age=60)
    assert client.next()["state"] == "disconnected"
    service = Scripted(listener)
    assert service.say(HELLO, age=60) == client.next()
    assert service.say(command(2), age=60) == client.next()


def test_takes_no_command_of_another_station(probe, listener):
    client = probe(listener.getsockname()[1] - 1, station="bed-2")
    service = Scripted(listener)
    assert service.hear() == {"type": "subscribe", "station": "bed-2"}
    service.say(HELLO)
    service.say(command(1))
    assert service.say({**HELLO, "station": "bed-2"}) == client.next()


def test_gets_the_command_that_the_simulated_person_was_cued_for(probe, demo_port):
    client = probe(demo_port)
    classes = client.until(type="hello")["classes"]
    client.until(type="decision", quality="ok")

    def answer_to(label):
        client.send({"type": "trial-start", "label": label})
        client.until(type="trial", label=label, source="client")
        fired = client.until(type="command")
        client.send({"type": "trial-end"})
        assert 0 < fired["confidence"] <= 1
        return fired["label"]

    for label in classes[:2]:
        # The simulated person is not always decoded rightly.
        assert any(answer_to(label) == label for _ in range(4))


def test_both_outlast_a_restart_with_token_and_tls(probes, run, imago, free_port, tmp_path):
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    request = (
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=imago -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(["openssl", *request.split(), "-out", certificate, "-keyout", key], check=True)
    serve = [imago, "serve", "--port", free_port, "--data", tmp_path, "--stream", tmp_path.name]
    serve += ["--token", "right", "--tls-cert", certificate, "--tls-key", key]

    clients, strangers = (
        [run(*probe, free_port, "default", token, certificate) for probe in probes.values()]
        for token in ("right", "wrong")
    )
    for _ in range(2):
        service = run(*serve)
        for client, stranger in zip(clients, strangers, strict=True):
            assert client.until(type="hello")["state"] == "waiting"
            client.send({"type": "select-model", "model": "absent"})
            assert "absent" in client.until(type="error")["message"]
            while "token" not in (status := stranger.next())["reason"]:
                assert status["state"] == "disconnected"
        service.stop()
        for client, stranger in zip(clients, strangers, strict=True):
            client.until(type="status", state="disconnected")
            # A client names a reason once, so each must see the outage before the next refusal.
            while "token" in (status := stranger.next())["reason"]:
                assert status["state"] == "disconnected"


def example(document, language):
    text = (CLIENTS.parent / document).read_text(encoding="utf-8")
    return re.search(f"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_examples_in_the_readmes_print_commands(run, probes, demo_port, tmp_path):
    script = tmp_path / "example.py"
    python = example("clients/python/README.md", "python")
    script.write_text(python.replace("Client()", f"Client(port={demo_port})"))
    options = f"ImagoClient(new ImagoOptions {{ Port = {demo_port} }})"
    behaviour = tmp_path / "Hands.cs"
    csharp = example("clients/csharp/README.md", "csharp")
    behaviour.write_text(csharp.replace("ImagoClient()", options))
    games = [run(sys.executable, "-S", script), run(*compile_csharp(tmp_path, behaviour, UNITY))]

    therapist = run(*probes["python"], demo_port, "", "", "")
    classes = therapist.until(type="hello")["classes"]
    while any(game.lines.empty() for game in games):
        therapist.send({"type": "trial-start", "label": classes[0]})
        therapist.until(type="command")
        therapist.send({"type": "trial-end"})
    assert all(game.line().split()[0] in classes for game in games)


def test_the_game_of_the_manual_plays_to_its_end(run, demo_port, tmp_path):
    (tmp_path / "node_modules").mkdir()
    (tmp_path / "node_modules" / "imago-client").symlink_to(CLIENTS / "javascript")
    script = tmp_path / "game.mjs"
    script.write_text(example("docs/game.md", "js").replace("8750", str(demo_port)))
    game = run("node", script)
    lines = []
    while "caught;" not in (line := game.line()):
        assert "has ended" not in line, lines
        lines.append(line.strip())
    assert {"Close your left hand.", "Close your right hand.", "Relax.", "Caught!"} <= set(lines)
    assert re.match(r"[1-4] of 4 caught", line) and game.process.wait(PATIENCE_SECONDS) == 0


def test_the_unity_sample_cues_rewards_and_pauses(run, listener, tmp_path):
    sample = CLIENTS / "csharp" / "Samples~" / "CuedGame" / "CuedGame.cs"
    game = run(*compile_csharp(tmp_path, sample, UNITY), listener.getsockname()[1] - 1)
    service = Scripted(listener)
    service.say({**HELLO, "classes": ["right", "rest"]})
    service.say({"type": "status", "state": "decoding", "commands_held": None})
    assert service.hear() == {"type": "trial-start", "label": "right"}
    service.say({**command(1), "cue": "right", "matches_cue": False})
    service.say({**command(2), "label": "right", "cue": "right", "matches_cue": True})
    service.say({"type": "status", "state": "decoding", "commands_held": "Stopped."})
    assert service.hear() == {"type": "trial-end", "abandoned": True}
    said = [game.line().strip() for _ in range(4)]
    assert said == ["Ready.", "Cue: right", "Earned: right", "Stopped."]


def is_dialling(port):
    """Whether a socket on this machine waits for that port to answer its SYN."""
    rows = map(str.split, Path("/proc/net/tcp").read_text().splitlines())
    return any(row[2].endswith(f":{port:04X}") and row[3] == "02" for row in rows)


@pytest.mark.parametrize(
    ("timeout_s", "cancel_ms", "outcome"), [(1, -1, "TimeoutException"), (600, 1000, "cancelled")]
)
def test_a_csharp_connect_times_out_or_is_cancelled(run, tmp_path, timeout_s, cancel_ms, outcome):
    connect = compile_csharp(tmp_path, CLIENTS / "csharp" / "Tests~" / "Connect.cs")
    # With its queue full a port answers nothing, like a computer that is switched off.
    with (
        socket.create_server(("127.0.0.1", 0), backlog=0) as deaf,
        socket.create_connection(deaf.getsockname()),
    ):
        port = deaf.getsockname()[1]
        assert run(*connect, port - 1, timeout_s, cancel_ms).line().startswith(outcome)
        wait_for(lambda: not is_dialling(port))
