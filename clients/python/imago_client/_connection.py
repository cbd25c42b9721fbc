"""One TCP connection to the service: JSON lines, and the age of each."""

import contextlib
import json
import math
import selectors
import socket
import ssl
import threading
import time
from collections.abc import Iterator
from typing import Any

Message = dict[str, Any]

SILENCE_SECONDS = 5.0
CLOCK_DRIFT = 0.001
BEHIND_SECONDS = 2.0


class Connection:
    """One thread reads; any thread may send or interrupt."""

    def __init__(self, host: str, port: int, tls: ssl.SSLContext | None, max_age: float) -> None:
        self._socket = socket.create_connection((host, port), timeout=SILENCE_SECONDS)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls is not None:
            self._socket = tls.wrap_socket(self._socket, server_hostname=host)
        # A TLS socket may not be used by two threads at once.
        self._lock = threading.Lock()
        self._max_age = max_age
        self._opened = time.time()
        self._last_heard = self._opened
        self._least_lag = math.inf
        self._behind_since = math.inf
        self.expects_traffic = True

    def send(self, message: Message) -> None:
        self._write(json.dumps(message, allow_nan=False).encode() + b"\n")

    def messages(self) -> Iterator[tuple[Message, float]]:
        """Yield each message with the time at which it is too old. Ends with an OSError."""
        for line in self._lines():
            try:
                message = json.loads(line)
            except ValueError:
                continue
            if isinstance(message, dict) and isinstance(message.get("type"), str):
                yield message, self._expiry(message)

    def interrupt(self) -> None:
        with self._lock, contextlib.suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        with self._lock:
            self._socket.close()

    def _write(self, data: bytes) -> None:
        with self._lock:
            self._socket.sendall(data)

    def _lines(self) -> Iterator[bytes]:
        rest = b""
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, selectors.EVENT_READ)
            while True:
                if not selector.select(SILENCE_SECONDS):
                    if self.expects_traffic:
                        raise TimeoutError("the service has fallen silent")
                    # The service ignores a blank line; a restarted machine answers with a reset.
                    self._write(b"\n")
                    continue
                with self._lock:
                    data = self._socket.recv(65536)
                if not data:
                    raise ConnectionError("the service closed the connection")
                *lines, rest = (rest + data).split(b"\n")
                yield from lines

    def _expiry(self, message: Message) -> float:
        """The least lag behind `sent_ms` is the clocks' offset; any more is time in buffers."""
        now = time.time()
        sent_ms = message.get("sent_ms")
        if not isinstance(sent_ms, int):
            return now + self._max_age
        sent = sent_ms / 1000
        if math.isinf(self._least_lag):
            # The first message was sent as the connection opened, however late it is read.
            self._least_lag = self._opened + self._max_age / 2 - sent
        drift = CLOCK_DRIFT * abs(now - self._last_heard)
        self._least_lag = min(now - sent, self._least_lag + drift)
        self._last_heard = now
        expiry = sent + self._least_lag + self._max_age
        self._behind_since = min(now, self._behind_since) if now > expiry else math.inf
        if now - self._behind_since > BEHIND_SECONDS:
            raise TimeoutError("messages keep arriving late")
        return expiry
