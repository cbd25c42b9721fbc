"""The distribution archive, unpacked elsewhere, as a user would run it."""

import json
import shutil
import socket
import subprocess
import time
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "server" / "src" / "test" / "resources" / "format-1"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    archives = list((ROOT / "target").glob("imago-*.zip"))
    assert archives, "build the archive first: mvn package"
    folder = tmp_path_factory.mktemp("a path with spaces") / "Program Files"
    subprocess.run(["unzip", "-q", archives[0], "-d", folder], check=True)
    return next(folder.iterdir())


def messages(port, process):
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            connection = socket.create_connection(("127.0.0.1", port + 1), timeout=120)
        except ConnectionRefusedError:
            time.sleep(0.2)
            continue
        with connection, connection.makefile(encoding="utf-8") as lines:
            yield from map(json.loads, lines)
        return


def test_the_demo_gives_commands(home, free_port, tmp_path):
    command = [home / "bin" / "imago", "demo", "--port", str(free_port), "--duration", "120"]
    with subprocess.Popen(command, cwd=tmp_path) as demo:
        try:
            fired = next(each for each in messages(free_port, demo) if each["type"] == "command")
        finally:
            demo.terminate()
    assert fired["label"] in ("left", "right")


def test_it_holds_liblsl_for_three_systems_and_the_other_parts(home):
    with zipfile.ZipFile(next((home / "lib").glob("stream-io-*.jar"))) as jar:
        natives = {Path(name).name for name in jar.namelist()}
    assert {"liblsl.so", "lsl.dll", "liblsl.dylib"} <= natives
    assert "--adapt" in (home / "completion" / "imago.bash").read_text()
    assert b"\r\n" in (home / "bin" / "imago.cmd").read_bytes()
    assert (home / "licenses" / "README.md").is_file()


def test_the_embedding_example_compiles_and_prints_commands(home):
    java = [shutil.which("java"), "-cp", home / "lib" / "*", home / "docs/examples/Embed.java"]
    files = [SAMPLES / "mdm.imago", SAMPLES / "recording.xdf"]
    printed = subprocess.run([*java, *files], check=True, capture_output=True, text=True).stdout
    assert {line.split()[1] for line in printed.splitlines()} == {"left", "right"}
