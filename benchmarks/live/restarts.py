"""Kills and restarts an amplifier under `imago serve`, and times what one client sees.

python benchmarks/live/restarts.py [ROUNDS]
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from processes import Message, messages, port_of, running, simulated_model, stream_name


def seconds_until(state: str, heard: Iterator[Message]) -> float:
    start = time.monotonic()
    next(each for each in heard if each["type"] == "status" and each["state"] == state)
    return time.monotonic() - start


def main(rounds: int) -> None:
    stream = stream_name("restarts")
    lost, back = [], []
    with tempfile.TemporaryDirectory() as scratch:
        model = simulated_model(Path(scratch), "mdm")
        arguments = ["--model", model, "--stream", stream, "--data", scratch, "--port", 0]
        with running("serve", *arguments) as service:
            heard = messages(port_of(service))
            for _ in range(rounds + 1):
                with running("simulate", "--name", stream) as amplifier:
                    # It prints a line once its stream is published.
                    assert amplifier.stdout is not None
                    amplifier.stdout.readline()
                    back.append(seconds_until("decoding", heard))
                    amplifier.kill()
                    lost.append(seconds_until("signal-lost", heard))
    for name, seconds in (("kill to signal-lost", lost[1:]), ("restart to decoding", back[1:])):
        print(f"{name}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
