"""Tests that may make liblsl broadcast. Run them with `.ci/isolate pytest acceptance/isolated`."""

import os
import socket

import pytest


@pytest.fixture(scope="session")
def isolation():
    """Lets a test run only where there is no network but loopback."""
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        refuse = pytest.fail if os.environ.get("IMAGO_ISOLATED") else pytest.skip
        refuse("needs a network of its own: .ci/isolate pytest acceptance/isolated")


@pytest.fixture(scope="module", autouse=True)
def isolated(isolation):
    """Comes before every other fixture of these tests."""
