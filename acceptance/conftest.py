"""Fixtures of the tests that drive the built product from outside."""

import os
import socket
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

# Before pylsl or a child process loads liblsl: all LSL traffic stays on this machine.
os.environ["LSLAPICFG"] = str(ROOT / "testing" / "lsl_api.cfg")


@pytest.fixture(scope="session")
def imago():
    """The launcher's path, with the jar built."""
    launcher = str(ROOT / "imago")
    subprocess.run([launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
    return launcher


@pytest.fixture(scope="session")
def recordings():
    """The folder of public recordings. Without it a test is skipped, except in CI."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        if os.environ.get("CI") == "true":
            pytest.fail(f"no public recordings in {folder}")
        pytest.skip(f"no public recordings in {folder}")
    return folder


@pytest.fixture
def free_port():
    """A loopback port P such that P and P+1 are both free."""
    while True:
        with socket.socket() as first, socket.socket() as second:
            first.bind(("127.0.0.1", 0))
            port = first.getsockname()[1]
            try:
                second.bind(("127.0.0.1", port + 1))
            except (OSError, OverflowError):
                continue
            return port
