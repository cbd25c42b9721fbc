"""The archives that `mvn -Pwith-java package` builds, and what the tests of them share."""

import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "server" / "src" / "test" / "resources" / "format-1"
PATIENCE_S = 120


def unpack(folder, with_java=False):
    """Unpacks an archive into the folder, and returns its top."""
    archives = [
        archive
        for archive in (ROOT / "target").glob("imago-*.zip")
        if archive.stem.endswith("-with-java") == with_java
    ]
    assert archives, "build the archives first: mvn -Pwith-java package"
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["unzip", "-q", archives[0], "-d", folder], check=True)
    return next(folder.glob("imago-*"))


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE_S,
        **options,
    )


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came"
        time.sleep(0.1)
    return result
