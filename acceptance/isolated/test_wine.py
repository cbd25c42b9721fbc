"""The archive under Wine: imago.cmd, a Java for Windows and the real lsl.dll.

The user's name has letters outside the code page, and so have TEMP and every file of theirs.
"""

import itertools
import json
import os
import shlex
import shutil
import subprocess
import time
import urllib.request
from pathlib import Path

import mne
import numpy as np
import pylsl
import pytest
from archives import PATIENCE_S, ROOT, SAMPLES, run, unpack, wait_for
from live import Served

USER = "Łukasz Иванов"
JAVAS = ROOT / ".cache" / "windows-java"


class Wine:
    """A Windows of its own, with Java 17 as JAVA_HOME."""

    def __init__(self, folder):
        self.folder = folder
        self.drive = folder / "prefix" / "drive_c"
        self.user = self.drive / "users" / USER
        self.environment = {
            **os.environ,
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
            "LC_ALL": "C.UTF-8",
            "USER": USER,
            "JAVA_HOME": r"C:\Program Files\Java 17",
            "JAVA_OPTS": "-XX:TieredStopAtLevel=1",
            "LSLAPICFG": self.path(Path(os.environ["LSLAPICFG"])),
        }
        self.environment.pop("DISPLAY", None)

    def path(self, file):
        if file.is_relative_to(self.drive):
            return "C:\\" + str(file.relative_to(self.drive)).replace("/", "\\")
        return "Z:" + str(file).replace("/", "\\")

    def words(self, *words):
        return ["wine", *(self.path(w) if isinstance(w, Path) else str(w) for w in words)]

    def start(self, *words, **variables):
        environment = {**self.environment, **variables}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "errors": "replace"}
        return subprocess.Popen(self.words(*words), env=environment, cwd=self.user, **pipes)

    def batch(self, script, *arguments, **variables):
        command = self.words("cmd", "/c", "call", script, *arguments)
        environment = {k: v for k, v in {**self.environment, **variables}.items() if v is not None}
        return run(*command, env=environment, cwd=self.user)

    def boot(self):
        """Wine's own processes stay, and so do not hold the pipes of the next command."""
        (self.folder / "prefix").mkdir(exist_ok=True)
        quiet = {
            "env": self.environment,
            "stdout": subprocess.DEVNULL,
            "stderr": subprocess.DEVNULL,
        }
        subprocess.run(["wineserver", "--persistent=600"], check=True, **quiet)
        subprocess.run(["wineboot"], check=True, **quiet)

    def shut_down(self):
        """Ends the programs of this Windows, and no others."""
        run("wineserver", "--kill", env=self.environment)
        run("wineserver", "--wait", env=self.environment)

    def program(self, script):
        """A Linux program that runs the batch file. Ending it shuts this Windows down."""
        variables = [f"{k}={v}" for k, v in self.environment.items() if os.environ.get(k) != v]
        file = self.folder / "program"
        file.write_text(
            f"#!/bin/sh\nexport {shlex.join(variables)}\ntrap 'wineserver --kill' TERM\n"
            f'{shlex.join(self.words("cmd", "/c", "call", script))} "$@" &\nwait\n'
        )
        file.chmod(0o755)
        return file


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    assert JAVAS.is_dir(), "run .ci/fetch-windows-java first"
    wine = Wine(tmp_path_factory.mktemp("wine"))
    try:
        wine.boot()
        for major in ("11", "17"):
            shutil.copytree(JAVAS / major, wine.drive / "Program Files" / f"Java {major}")
        assert USER in str(next(wine.drive.glob("users/*/Temp")))
        yield wine
    finally:
        wine.shut_down()
        shutil.rmtree(wine.folder)


@pytest.fixture
def restarted(wine):
    """Ends what a test has left running."""
    yield
    wine.shut_down()
    wine.boot()


@pytest.fixture(scope="module")
def home(wine):
    return unpack(wine.user / "BCI (ward 3) [new]")


@pytest.fixture(scope="module")
def launcher(home):
    return home / "bin" / "imago.cmd"


@pytest.fixture(scope="module")
def recording(wine):
    return Path(shutil.copy(SAMPLES / "recording.xdf", wine.user / "próba [Ж] 1.xdf"))


def succeeded(ended):
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


@pytest.mark.usefixtures("restarted")
def test_a_stream_from_linux_gives_the_decisions_of_linux(wine, home, launcher, recordings):
    runs = sorted((recordings / "left-right").glob("calibration-*.edf"))
    model = wine.user / "Żaneta.imago"
    succeeded(wine.batch(launcher, "calibrate", *runs, "--decoder", "mdm", "-o", model))
    feedback = sorted((recordings / "left-right").glob("feedback1-*.edf"))[0]
    decisions = wine.folder / "decisions.jsonl"
    succeeded(run(home / "bin" / "imago", "evaluate", model, feedback, "--decisions", decisions))
    expected = {d["sample"]: d for d in map(json.loads, decisions.read_text().splitlines())}

    raw = mne.io.read_raw_edf(feedback, verbose="error")
    frames = (raw.get_data().T * 1e6).astype(np.float32)
    data = wine.user / "dane"
    flags = ["--model", wine.path(model), "--budget-ms", 5000]
    with Served(wine.program(launcher), wine.path(data), *flags) as served:
        outlet = served.outlet(raw.info["sfreq"], len(raw.ch_names), raw.ch_names)
        served.send(outlet, frames, itertools.repeat(128))
        live = {d["sample"]: d for d in served.of_type("decision")}

    assert live.keys() == expected.keys()
    assert [d["quality"] for d in live.values()] == [d["quality"] for d in expected.values()]
    worst = max(
        abs(d["probabilities"]["left"] - expected[s]["probabilities"]["left"])
        for s, d in live.items()
    )
    print(f"{len(live)} decisions; largest difference {worst:.1e}")
    assert worst < 1e-4
    assert list(data.rglob("*.xdf"))


def test_takes_relative_names_and_wildcards_in_any_letters(wine, launcher, recording):
    arguments = ["calibrate", "próba [Ж]*.xdf", "--decoder", "mdm", "-o", "模型.imago", "--json"]
    assert json.loads(succeeded(wine.batch(launcher, *arguments)))["decoder"] == "mdm"
    assert (wine.user / "模型.imago").is_file()


def test_lsl_dll_obeys_a_file_saved_by_notepad(wine, launcher):
    config = wine.user / "lsl_api.cfg"
    text = "# Oddział 3\n" + Path(os.environ["LSLAPICFG"]).read_text()
    config.write_text(text, encoding="utf-16", newline="\r\n")
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("from-linux", "EEG", 1, 100, "float32", "id"))
    listed = wine.batch(launcher, "streams", "--json", LSLAPICFG=wine.path(config))
    config.unlink()
    assert outlet.get_info().name() in [stream["name"] for stream in json.loads(succeeded(listed))]


def test_a_model_outlasts_a_program_that_holds_the_old_one(wine, launcher, recording):
    folder = wine.drive / "models"
    folder.mkdir()
    model = folder / "model.imago"
    model.write_text("old")
    succeeded(
        run("javac", "--release", 17, "-d", wine.drive, Path(__file__).with_name("Holder.java"))
    )
    java = wine.drive / "Program Files" / "Java 17" / "bin" / "java.exe"
    calibrate = [launcher, "calibrate", recording, "--decoder", "mdm", "-o", model]
    with wine.start(java, "-cp", "C:\\", "Holder", model) as holder:
        assert "holding" in holder.stdout.readline()
        refused = wine.batch(*calibrate)
        assert refused.returncode == 1 and r"C:\models\model.imago.new" in refused.stderr
        assert model.read_text() == "old"
        assert (folder / "model.imago.new").read_bytes().startswith(b"PK")

        with wine.start("cmd", "/c", "call", *calibrate) as patient:
            wait_for(lambda: list(folder.glob(".*.part")))
            time.sleep(0.5)
            holder.stdin.close()
            patient.communicate(timeout=PATIENCE_S)
    assert patient.returncode == 0 and model.read_bytes().startswith(b"PK")


def test_names_a_java_that_is_too_old_or_absent(wine, launcher):
    old = wine.batch(launcher, "--version", JAVA_HOME=r"C:\Program Files\Java 11")
    assert old.returncode == 1 and "Unrecognized" not in old.stderr
    assert "Java 17 or later" in old.stderr and '"11.0.13"' in old.stderr
    absent = wine.batch(launcher, "--version", JAVA_HOME=None)
    assert absent.returncode == 1 and "Found no Java" in absent.stderr


def test_finds_java_on_the_path(wine, launcher):
    on_path = {"JAVA_HOME": None, "WINEPATH": r"C:\Program Files\Java 17\bin"}
    assert "Imago" in succeeded(wine.batch(launcher, "--version", **on_path))


def test_hands_on_the_exit_code(wine, launcher):
    # Not by CALL, which under Wine turns every code above 0 into 1.
    command = wine.words("cmd", "/c", launcher.name, "no-such-command")
    assert run(*command, env=wine.environment, cwd=launcher.parent).returncode == 2


def test_prefers_its_own_java_and_says_where_that_cannot_run(wine):
    home = unpack(wine.drive / "Imago (1)")
    shutil.copytree(JAVAS / "17", home / "runtime")
    old = {"JAVA_HOME": r"C:\Program Files\Java 11"}
    assert "Imago" in succeeded(wine.batch(home / "bin" / "imago.cmd", "--version", **old))

    launcher = home.rename(wine.user / "own") / "bin" / "imago.cmd"
    assert "Imago" in succeeded(wine.batch(launcher, "--version"))
    refused = wine.batch(launcher, "--version", **old)
    assert refused.returncode == 1 and r"C:\Imago" in refused.stderr


@pytest.mark.usefixtures("restarted")
def test_a_double_click_starts_the_service_once_and_opens_the_console(wine, home):
    opened = wine.drive / "opened.txt"
    (wine.drive / "browser.cmd").write_text("@echo %1>>C:\\opened.txt\r\n")
    browser = {"BROWSER": r"C:\browser.cmd"}
    console = "http://127.0.0.1:8750/"
    first = wine.start("cmd", "/c", "call", home / "Start Imago.cmd", **browser)
    wait_for(lambda: opened.exists() and opened.read_text().split() == [console])
    assert "running already" in succeeded(wine.batch(home / "Start Imago.cmd", **browser))
    wait_for(lambda: opened.read_text().split() == [console, console])
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    assert direct.open(console + "healthz").status == 200 and first.poll() is None
    assert (wine.user / "AppData" / "Local" / "Imago").is_dir()
