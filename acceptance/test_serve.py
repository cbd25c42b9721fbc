"""`imago serve` and `imago demo` from outside: real processes, sockets, signals and liblsl."""

import json
import os
import resource
import socket
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import contextmanager

import pylsl
import pytest
import pyxdf

PATIENCE = 180


@contextmanager
def running(imago, *arguments, **options):
    command = [imago, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            assert process.stdout.readline(), "it ended before it was ready"
            yield process
        finally:
            process.terminate()


@contextmanager
def client(port):
    """Gives a function that reads on to the next message with the given fields."""
    with socket.create_connection(("127.0.0.1", port + 1), PATIENCE) as connection:
        lines = connection.makefile(encoding="utf-8")

        def expect(**fields):
            deadline = time.monotonic() + PATIENCE
            for message in map(json.loads, lines):
                if fields.items() <= message.items():
                    return message
                assert time.monotonic() < deadline, f"no {fields}; the last was {message}"
            raise AssertionError(f"the connection ended before {fields}")

        yield expect


def post(port, kind, **fields):
    address = f"http://127.0.0.1:{port}/v1/stations/default/{kind}"
    headers = {"Content-Type": "application/json"}
    request = urllib.request.Request(address, json.dumps(fields).encode(), headers)
    with urllib.request.urlopen(request, timeout=PATIENCE) as reply:
        return json.load(reply)


@contextmanager
def websocket(port):
    """Gives a function that reads the next message. A server's frames are not masked."""
    with socket.create_connection(("127.0.0.1", port), PATIENCE) as connection:
        connection.sendall(
            b"GET /v1/stations/default/events HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            b"Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
            b"Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
        )
        frames = connection.makefile("rb")
        while frames.readline().strip():
            pass

        def read():
            length = frames.read(2)[1]
            return json.loads(
                frames.read(int.from_bytes(frames.read(2), "big") if length > 125 else length)
            )

        yield read


def until(read, **fields):
    """The messages up to and with the next one that has these fields."""
    messages = [read()]
    deadline = time.monotonic() + PATIENCE
    while not fields.items() <= messages[-1].items():
        assert time.monotonic() < deadline, f"no {fields}; the last was {messages[-1]}"
        messages.append(read())
    return messages


def of_type(kind, messages):
    return [message for message in messages if message["type"] == kind]


def inlet(name):
    opened = pylsl.StreamInlet(pylsl.resolve_byprop("name", name, timeout=PATIENCE)[0])
    opened.open_stream(PATIENCE)
    return opened


@pytest.fixture
def stream(request):
    return f"{request.node.name}-{os.getpid()}"


@pytest.fixture(scope="module")
def demo_data(imago, tmp_path_factory):
    data = tmp_path_factory.mktemp("demo")
    command = [imago, "demo", "--port", "0", "--duration", "0.1", "--data", data]
    subprocess.run(command, check=True, timeout=PATIENCE)
    return data


@pytest.fixture
def serving(demo_data, stream, free_port, tmp_path):
    model = next(demo_data.rglob("*.imago"))
    place = ["--stream", stream, "--port", free_port, "--data", tmp_path]
    return ["serve", "--model", model, "--budget-ms", 1000, *place]


def test_demo_gives_a_bare_client_commands_and_leaves_no_files(imago, free_port, tmp_path):
    environment = {**os.environ, "JAVA_OPTS": f"-Djava.io.tmpdir={tmp_path}"}
    with running(imago, "demo", "--port", free_port, env=environment), client(free_port) as expect:
        assert expect(type="hello")["classes"] == ["left", "right"]
        assert expect(type="command")["label"] in ("left", "right")
        assert post(free_port, "fire", label="right")["can_fire"]
        assert expect(type="command", manual=True)["label"] == "right"
        post(free_port, "commands", action="stop")
        with pytest.raises(urllib.error.HTTPError, match="400"):
            post(free_port, "fire", label="right")
        assert list(tmp_path.glob("imago-demo*"))
    assert not list(tmp_path.glob("imago-demo*"))


def test_a_port_in_use_is_one_line(imago, serving, free_port):
    with socket.create_server(("127.0.0.1", free_port + 1)):
        for arguments in (serving, ["demo", "--port", free_port]):
            command = [imago, *map(str, arguments)]
            ended = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
            complaints = [line for line in ended.stderr.splitlines() if "incubator" not in line]
            assert ended.returncode == 1
            assert len(complaints) == 1 and str(free_port + 1) in complaints[0]


def test_sigterm_tells_clients_and_closes_the_files(imago, serving, stream, free_port, tmp_path):
    with (
        running(imago, "simulate", "--name", stream),
        running(imago, *serving) as service,
        client(free_port) as expect,
    ):
        heard = expect(type="decision", quality="ok")
        service.terminate()
        expect(type="status", reason="The service is stopping.")
        assert service.wait(PATIENCE) == 0
    assert len(list(tmp_path.rglob("*.checkpoint"))) == 1
    streams, _ = pyxdf.load_xdf(next(tmp_path.rglob("*.xdf")))
    by_type = {each["info"]["type"][0]: each for each in streams}
    assert int(by_type["EEG"]["footer"]["info"]["sample_count"][0]) >= heard["sample"]
    recorded = [json.loads(text) for (text,) in by_type["Decisions"]["time_series"]]
    assert recorded[heard["seq"]]["probabilities"] == heard["probabilities"]


def test_a_file_that_cannot_grow_stops_only_the_recording(imago, serving, stream, free_port):
    with (
        running(imago, *serving) as service,
        running(imago, "simulate", "--name", stream, "--speed", 4),
        client(free_port) as expect,
    ):
        expect(type="status", state="decoding")
        resource.prlimit(service.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
        while "recording_error" not in (status := expect(type="status")):
            pass
        assert status["reason"].endswith(status["recording_error"])
        expect(type="decision", quality="ok")


def test_lsl_outputs_carry_probabilities_and_commands(imago, serving, stream, tmp_path):
    station = f"bed-{os.getpid()}"
    config = tmp_path / "imago.toml"
    config.write_text(f"[stations.{station}]\nlsl-output = true\n")
    with (
        running(imago, *serving, "--config", config),
        running(imago, "simulate", "--name", stream, "--speed", 2),
    ):
        probabilities, commands = (
            pylsl.StreamInlet(pylsl.resolve_byprop("name", name, timeout=PATIENCE)[0])
            for name in (f"Imago-{station}-probabilities", f"Imago-{station}-commands")
        )
        assert probabilities.info().get_channel_labels() == ["left", "right"]
        assert probabilities.info().nominal_srate() == 250 / 16
        assert sum(probabilities.pull_sample(PATIENCE)[0]) == pytest.approx(1)
        assert commands.pull_sample(PATIENCE)[0][0] in ("left", "right")


def test_a_game_runs_a_calibration_over_http(imago, stream, free_port, tmp_path):
    with (
        running(imago, "serve", "--stream", stream, "--port", free_port, "--data", tmp_path),
        running(imago, "simulate", "--name", stream, "--follow", free_port, "--speed", 8),
        client(free_port) as expect,
    ):
        while "no model" not in expect(type="status")["reason"]:
            pass
        post(free_port, "calibration", action="start", trials_per_class=12, decoder="mdm")
        assert expect(type="hello")["decoder"] == "mdm"
        result = expect(type="calibration", phase="done")["result"]
        assert result["trials"] == 24 and result["cv_accuracy"] > 0.65
        expect(type="status", state="decoding")
    recording = next(tmp_path.rglob("calibration-*.xdf"))
    command = [imago, "evaluate", next(tmp_path.rglob("*.imago")), recording, "--json"]
    assert json.loads(subprocess.check_output(command))["trials"] == 24


def test_a_replay_gives_the_evidence_and_commands_of_evaluate(
    imago, recordings, stream, free_port, tmp_path
):
    model, decisions = tmp_path / "model.imago", tmp_path / "decisions.jsonl"
    runs = sorted((recordings / "left-right").glob("calibration-*.edf"))
    feedback = recordings / "left-right" / "feedback1-1.edf"
    subprocess.run([imago, "calibrate", *runs, "--decoder", "mdm", "-o", model], check=True)
    lively = ["--adapt", "supervised", "--false-commands", "10"]
    evaluate = [imago, "evaluate", model, feedback, *lively, "--json"]
    scored = json.loads(subprocess.check_output([*evaluate, "--decisions", decisions]))["commands"]
    offline = [json.loads(line) for line in decisions.read_text().splitlines()]

    flags = [*lively, "--budget-ms", 5000, "--port", free_port, "--data", tmp_path]
    replay = [imago, "replay", feedback, "--name", stream, "--speed", "8", "--wait", "120"]
    with (
        running(imago, "serve", "--model", model, "--stream", stream, *flags),
        client(free_port) as expect,
        subprocess.Popen(replay),
    ):
        messages = until(expect, type="decision", sample=offline[-1]["sample"])

    # A station that is kept from the processor rightly skips windows and withholds commands.
    live = of_type("decision", messages)
    undisturbed = next(
        (
            index
            for index, (ours, theirs) in enumerate(zip(live, offline, strict=False))
            if ours["sample"] != theirs["sample"] or ours["late"] or ours["latency_us"] > 200_000
        ),
        len(live),
    )
    for ours, theirs in zip(live[:undisturbed], offline, strict=False):
        for field in ("probabilities", "evidence"):
            assert ours[field] == pytest.approx(theirs[field], abs=1e-4), (field, ours, theirs)
    if undisturbed < len(offline):
        pytest.skip(f"equal for {undisturbed} of {len(offline)} decisions, then the machine lagged")
    answers = [command["matches_cue"] for command in of_type("command", messages)]
    assert (answers.count(True), answers.count(False)) == (scored["hits"], scored["wrong"])
    assert scored["hits"] > 5


def test_after_a_stop_no_command_leaves_by_any_output(imago, serving, stream, free_port):
    with socket.socket(type=socket.SOCK_DGRAM) as osc:
        osc.bind(("127.0.0.1", 0))
        osc.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        osc.settimeout(PATIENCE)
        outputs = ["--lsl-output", "--osc", f"127.0.0.1:{osc.getsockname()[1]}"]
        simulate = ["simulate", "--name", stream, "--speed", 4]
        with running(imago, *serving, *outputs):
            commands, events = (inlet(f"Imago-default-{name}") for name in ("commands", "events"))

            def lsl_events():
                return json.loads(events.pull_sample(PATIENCE)[0][0])

            def osc_until(wanted):
                packets = [osc.recv(1024)]
                while wanted not in packets[-1]:
                    packets.append(osc.recv(1024))
                return packets

            with running(imago, *simulate):
                assert until(lsl_events, type="command", matches_cue=True)[-1]["trial"] > 0
                assert commands.pull_sample(PATIENCE)[0]
                osc_until(b"/imago/default/cued-command")
                assert post(free_port, "commands", action="stop")["commands_held"]
                osc_until(b"Commands are stopped")

            # Both the amplifier and the clients connect anew.
            with (
                running(imago, *simulate),
                client(free_port) as tcp,
                websocket(free_port) as web,
            ):
                first = tcp(type="trial", source="marker")["trial"]
                until(lsl_events, type="trial", trial=first)
                commands.flush()
                last = {"type": "trial", "trial": first + 3, "label": None}
                for read in (tcp, web, lsl_events):
                    assert not of_type("command", until(read, **last))
                assert commands.samples_available() == 0
                end = b",is\0" + (first + 3).to_bytes(4, "big") + bytes(4)
                assert not [packet for packet in osc_until(end) if b"command\0" in packet]

                post(free_port, "commands", action="resume")
                for read in (tcp, web, lsl_events):
                    until(read, type="command")
                assert commands.pull_sample(PATIENCE)[0]
                osc_until(b"/imago/default/command")
