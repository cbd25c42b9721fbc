"""`imago serve` and `imago demo` from outside: real processes, sockets, signals and liblsl."""

import json
import os
import resource
import socket
import subprocess
import time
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
