"""The distribution archive, unpacked elsewhere, as a user would run it."""

import http.server
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import threading
import zipfile
from pathlib import Path

import pytest
from archives import PATIENCE_S, SAMPLES, run, unpack, wait_for


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("a path with spaces") / "Łukasz (1) [2]")


@pytest.fixture(scope="module")
def home_with_java(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("with java") / "Program Files", with_java=True)


def script(file, text):
    file.parent.mkdir(exist_ok=True)
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o755)
    return file


def test_with_its_own_java_the_demo_needs_none_on_the_path(home_with_java, free_port, tmp_path):
    for tool in ("dirname", "sed"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    command = [home_with_java / "bin/imago", "demo", "--port", str(free_port), "--duration", "120"]
    bare = {"PATH": str(tmp_path), "LSLAPICFG": os.environ["LSLAPICFG"]}
    with subprocess.Popen(command, cwd=tmp_path, env=bare, stdout=subprocess.PIPE) as demo:
        try:
            assert demo.stdout.readline(), "it ended before it was ready"
            with socket.create_connection(("127.0.0.1", free_port + 1), PATIENCE_S) as connection:
                messages = map(json.loads, connection.makefile(encoding="utf-8"))
                fired = next(each for each in messages if each["type"] == "command")
        finally:
            demo.terminate()
    assert fired["label"] in ("left", "right")


def test_its_own_java_has_every_module_that_the_jars_use(home_with_java, tmp_path):
    # As plain classes: jdeps would take some jars for modules, and miss what those require.
    for jar in [home_with_java / "imago.jar", *home_with_java.glob("lib/*.jar")]:
        run("unzip", "-qo", jar, "*.class", "-x", "module-info.class", "META-INF/*", "-d", tmp_path)
    listed = run("jdeps", "--ignore-missing-deps", "--list-deps", tmp_path)
    used = set(re.findall(r"^\s+((?:java|jdk)\.[\w.]+)", listed.stdout, re.MULTILINE))
    present = run(home_with_java / "runtime" / "bin" / "java", "--list-modules").stdout
    assert "jdk.incubator.vector" in used, listed.stdout + listed.stderr
    assert used - set(re.findall(r"(\S+)@", present)) == set()


@pytest.mark.parametrize("version", ["1.8.0_402", "11.0.22", "16"])
def test_the_launcher_names_a_java_that_is_too_old(home, tmp_path, version):
    said = f'Picked up JAVA_TOOL_OPTIONS: -Xmx1g\nopenjdk version "{version}" 2024-01-16'
    script(tmp_path / "bin" / "java", f"echo '{said}' >&2")
    ended = run(home / "bin" / "imago", "demo", env={**os.environ, "JAVA_HOME": str(tmp_path)})
    assert ended.returncode == 1
    assert f"is Java {version}" in ended.stderr and "Java 17 or later" in ended.stderr


def test_the_archive_of_classes_is_used_and_a_bad_one_is_passed_over_in_silence(tmp_path):
    # Java 17 archives no class from a path with spaces.
    home = unpack(tmp_path / "folder")
    imago, archive = home / "bin" / "imago", home / "imago.jar.jsa"
    usual = run(imago, "--version")
    assert run(imago, "optimize").returncode == 0
    loaded = run(imago, "--version", env={**os.environ, "JAVA_OPTS": "-Xlog:class+load"}).stdout
    assert "cli.Imago source: shared objects file" in loaded

    os.utime(home / "imago.jar", (0, 0))
    for content in (archive.read_bytes(), b"", b"no archive" * 1000):
        archive.write_bytes(content)
        ended = run(imago, "--version")
        assert (ended.returncode, ended.stdout, ended.stderr) == (0, usual.stdout, usual.stderr)


@pytest.fixture
def double_click(home, free_port, tmp_path):
    """Starts the launcher for a user whose browser notes each address in `opened`."""
    browser = script(tmp_path / "browser", 'echo "$1" >> "$HOME/opened"')
    user = {**os.environ, "HOME": str(tmp_path), "XDG_DATA_HOME": "", "BROWSER": str(browser)}
    data = tmp_path / ".local" / "share" / "imago"
    data.mkdir(parents=True)
    (data / "imago.toml").write_text(f"port = {free_port}\nstream = 'absent'\n")
    windows = []

    def start():
        options = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
        command = [home / "Start Imago.command"]
        windows.append(subprocess.Popen(command, env=user, start_new_session=True, **options))
        return windows[-1]

    yield start
    for window in windows:
        if window.poll() is None:
            os.killpg(window.pid, signal.SIGTERM)
        window.communicate()


def test_two_double_clicks_open_one_service(double_click, free_port, tmp_path):
    windows = [double_click(), double_click()]
    opened = tmp_path / "opened"
    wait_for(lambda: opened.exists() and len(opened.read_text().split()) == 2)
    assert set(opened.read_text().split()) == {f"http://127.0.0.1:{free_port}/"}
    wait_for(lambda: {window.poll() for window in windows} == {0, None})


def test_a_double_click_takes_no_other_program_for_imago(double_click, free_port, tmp_path):
    with http.server.HTTPServer(
        ("127.0.0.1", free_port), http.server.BaseHTTPRequestHandler
    ) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        window = double_click()
        assert str(free_port) in window.stderr.read() and window.wait() == 1
        other.shutdown()
    assert not (tmp_path / "opened").exists()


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
