"""What the tests of file formats share."""

import json
import subprocess

import pytest


@pytest.fixture
def inspect(imago):
    def run(path, *options):
        command = [imago, "inspect", str(path), "--json", *map(str, options)]
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)

    return run
