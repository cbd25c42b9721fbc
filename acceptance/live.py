"""`imago serve` with a TCP client, fed by pylsl."""

import json
import socket
import subprocess
import threading
import uuid

import numpy as np
import pylsl

PATIENCE_S = 60


class Served:
    """Runs the service on a stream name of its own, and collects what a client is sent."""

    def __init__(self, imago, folder, *flags):
        self.name = f"amp-{uuid.uuid4()}"
        self.messages = []
        self.newest_sample = 0
        self._changed = threading.Condition()
        self._command = [imago, "serve", "--stream", self.name, "--markers", "none"]
        self._command += ["--port", "0", "--data", str(folder), *map(str, flags)]

    def __enter__(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.PIPE, text=True)
        try:
            address = next(line for line in self._process.stdout if "TCP port" in line)
            self._socket = socket.create_connection(("127.0.0.1", int(address.split()[-1])))
        except (OSError, StopIteration):
            self._process.kill()
            raise
        threading.Thread(target=self._read, daemon=True).start()
        return self

    def __exit__(self, *failure):
        self._process.terminate()
        self._process.communicate(timeout=PATIENCE_S)
        self._socket.close()

    def start_afresh(self):
        """Waits for the last outlet to be gone, then forgets its messages and what was adapted."""
        self.wait(lambda: self.state() in ("waiting", "signal-lost"))
        resets = len(self.of_type("adaptation"))
        self._socket.sendall(b'{"type": "adaptation", "action": "reset"}\n')
        self.wait(lambda: len(self.of_type("adaptation")) > resets)
        with self._changed:
            self.messages[:] = self.of_type("status")[-1:]
            self.newest_sample = 0

    def of_type(self, kind):
        return [message for message in self.messages if message["type"] == kind]

    def state(self):
        return next((m["state"] for m in reversed(self.messages) if m["type"] == "status"), None)

    def wait(self, condition):
        with self._changed:
            assert self._changed.wait_for(condition, PATIENCE_S), self.messages[-3:]

    def outlet(self, rate, width, labels=(), kind="float32", unit="microvolts", scale=None):
        """An outlet that the service has subscribed to."""
        info = pylsl.StreamInfo(self.name, "EEG", width, rate, kind, "one-id")
        if labels:
            info.set_channel_labels(list(labels))
            info.set_channel_units(unit)
        if scale:
            info.desc().append_child("settings").append_child_value("Resolusion", str(scale))
        outlet = pylsl.StreamOutlet(info)
        assert outlet.wait_for_consumers(PATIENCE_S)
        return outlet

    def send(self, outlet, frames, sizes, stamps=None):
        """Sends as fast as the decisions come back, so that a busy machine skips none."""
        rate = round(outlet.get_info().nominal_srate())
        hop = rate // 16
        sent = 0
        while sent < len(frames):
            chunk = slice(sent, sent := min(len(frames), sent + next(sizes)))
            when = 0.0 if stamps is None else stamps[chunk].tolist()
            outlet.push_chunk(np.ascontiguousarray(frames[chunk]), when)
            if sent >= rate:
                self.wait(lambda due=sent // hop * hop: self.newest_sample >= due)

    def _read(self):
        for line in self._socket.makefile(encoding="utf-8"):
            message = json.loads(line)
            with self._changed:
                self.messages.append(message)
                self.newest_sample = message.get("sample", self.newest_sample)
                self._changed.notify_all()
