"""liblsl's settings as people save them, and a network that comes up after the service."""

import json
import os
import subprocess
import sys
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pylsl
import pytest
from archives import run, unpack, wait_for

AMPLIFIER = """
import sys, pylsl
outlet = pylsl.StreamOutlet(pylsl.StreamInfo(sys.argv[1], "EEG", 4, 100, "float32", sys.argv[1]))
print(flush=True)
print(outlet.wait_for_consumers(120), flush=True)
sys.stdin.read()
"""


@pytest.fixture(scope="module")
def launcher(tmp_path_factory):
    return unpack(tmp_path_factory.mktemp("archive")) / "bin" / "imago"


def with_settings(file):
    return {**os.environ, "LSLAPICFG": str(file)}


@pytest.mark.parametrize(
    ("encoding", "first_line"), [("utf-8-sig", ""), ("utf-16", ""), ("utf-8", "# Ward 3\n")]
)
def test_liblsl_obeys_a_file_that_it_would_ignore(launcher, tmp_path, encoding, first_line):
    # This stream has the file's SessionID, so liblsl's defaults do not find it.
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("ours", "EEG", 1, 100, "float32", "id"))
    file = tmp_path / "lsl_api.cfg"
    file.write_text(first_line + Path(os.environ["LSLAPICFG"]).read_text(), encoding=encoding)
    listed = run(launcher, "streams", "--json", env=with_settings(file))
    assert outlet.get_info().name() in [stream["name"] for stream in json.loads(listed.stdout)]
    assert "other LSL programs may ignore it" in listed.stderr


def test_a_fault_in_the_file_stops_doctor_and_serve_with_its_line(launcher, tmp_path):
    file = tmp_path / "lsl_api.cfg"
    file.write_text("[multicast]\nResolveScope = local\n")
    doctor = run(launcher, "doctor", "--json", env=with_settings(file))
    (finding,) = json.loads(doctor.stdout)
    assert finding["level"] == "problem" and f"{file}, line 2" in finding["text"]
    serve = run(launcher, "serve", "--port", 0, "--data", tmp_path, env=with_settings(file))
    assert serve.returncode == 1 and f"{file}, line 2" in serve.stderr


@contextmanager
def started(*command, **options):
    """A program that has printed its first line."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(list(map(str, command)), **pipes, **options) as process:
        try:
            assert process.stdout.readline(), "it ended before it was ready"
            yield process
        finally:
            process.terminate()


def ip(words, host=()):
    subprocess.run([*host, "ip", *words.split()], check=True)


@pytest.fixture
def other_host():
    """The words that run a command on a second host. A cable joins the two; it has no router."""
    with started("unshare", "--net", "sh", "-c", "echo; exec cat") as holder:
        host = ["nsenter", f"--net=/proc/{holder.pid}/ns/net"]
        ip(f"link add here type veth peer name there netns {holder.pid}")
        for words in ("link set lo up", "link set there up", "address add 192.0.2.2/24 dev there"):
            ip(words, host)
        ip("link set here up")
        ip("address add fe80::1/64 dev here nodad")
        yield host
        ip("link delete here")


def test_a_service_follows_an_address_that_comes_late_or_changes(launcher, other_host, tmp_path):
    file = tmp_path / "lsl_api.cfg"
    file.write_text("[ports]\nIPv6 = disable\n[log]\nlevel = -3\n")
    place = {"env": with_settings(file), "cwd": tmp_path}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def amplifier(name, host=()):
        return started(*host, sys.executable, "-c", AMPLIFIER, name, **place)

    def sees(name):
        with direct.open("http://127.0.0.1:8750/v1/streams") as reply:
            return name in [stream["name"] for stream in json.load(reply)]

    with started(launcher, "serve", "--stream", "changed", **place), ExitStack() as running:
        with amplifier("local"):
            wait_for(lambda: sees("local"))
        for name, address in (("late", "192.0.2.1/24"), ("changed", "192.0.2.3/24")):
            ip("-4 address flush dev here")
            ip(f"address add {address} dev here")
            remote = running.enter_context(amplifier(name, other_host))
            wait_for(lambda name=name: sees(name))
        assert remote.stdout.readline().strip() == b"True", "the service never opened the stream"
