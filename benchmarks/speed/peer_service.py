"""Serves a Python peer to one client. Its arguments are PEER WORKLOAD STREAM PORT."""

import gc
import json
import socket
import sys

import numpy as np
import pylsl

from .peers import Peer
from .workload import Workload


def main() -> None:
    kind, workload, stream, port = sys.argv[1:]
    work = Workload(workload)
    peer = Peer(kind, work)
    gc.freeze()
    with socket.create_server(("127.0.0.1", int(port))) as server:
        client, _ = server.accept()
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", stream)[0])
    frames = np.zeros((work.hop, work.channels), dtype=np.float32)
    while True:
        _, stamps = inlet.pull_chunk(timeout=pylsl.FOREVER, max_samples=work.hop, dest_obj=frames)
        probabilities = peer(frames.astype(np.float64)).tolist()
        message = {"type": "decision", "time": stamps[-1], "p": probabilities}
        client.sendall(json.dumps(message, separators=(",", ":")).encode() + b"\n")


if __name__ == "__main__":
    main()
