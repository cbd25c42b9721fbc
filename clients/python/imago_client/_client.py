"""The client: a thread that keeps a connection, and a queue in which commands expire."""

import contextlib
import logging
import math
import ssl
import threading
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from imago_client._connection import Connection, Message

LOG = logging.getLogger("imago_client")
FIRST_RETRY_SECONDS = 0.25
LAST_RETRY_SECONDS = 2.0
QUEUED_MESSAGES = 16384
NOT_CONNECTED = "Not connected."


@dataclass(frozen=True)
class Command:
    """The person has imagined `label` clearly enough to act on.

    `trial` and `cue` are the open trial's number and label, and `matches_cue` says whether the
    command answers it, which it never does in a rest trial. Outside a trial all three are None.
    """

    label: str
    confidence: float
    seq: int
    trial: int | None = None
    cue: str | None = None
    matches_cue: bool | None = None

    @classmethod
    def of(cls, message: Message) -> "Command":
        """The command in a message of that type."""
        context = (message.get(name) for name in ("trial", "cue", "matches_cue"))
        return cls(message["label"], message["confidence"], message["seq"], *context)


class Client:
    """Follows one station, and reconnects until it is closed.

    `port` is the service's port, as in the console's address; the client uses the next one.
    `tls` is True to trust the system's certificates, or a context of your own.
    A command or decision older than `max_age` seconds is never handed out.
    Pause the game unless `commands_held`, which says why no command can fire, is None.
    """

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int = 8750,
        *,
        station: str | None = None,
        token: str | None = None,
        tls: bool | ssl.SSLContext = False,
        max_age: float = 0.5,
    ) -> None:
        if "/" in host:
            raise ValueError(f"host is {host!r}; expected a name or an address, as '127.0.0.1'")
        self.state = "disconnected"
        self.classes: list[str] = []
        self.person: str | None = None
        self.commands_held: str | None = NOT_CONNECTED
        self._address = (host, port + 1)
        self._station = station
        self._token = token
        self._tls = ssl.create_default_context() if tls is True else tls or None
        self._max_age = max_age
        self._connection: Connection | None = None
        self._trouble = ""
        self._queue: deque[tuple[Message, float]] = deque(maxlen=QUEUED_MESSAGES)
        self._changed = threading.Condition()
        self._closed = threading.Event()
        threading.Thread(target=self._run, name="imago-client", daemon=True).start()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @property
    def connected(self) -> bool:
        return self.state != "disconnected"

    def wait_connected(self, timeout: float | None = None) -> bool:
        """Wait for the station's `hello`, and return whether it came."""
        with self._changed:
            self._changed.wait_for(lambda: self.connected or self._closed.is_set(), timeout)
            return self.connected

    def commands(self, timeout: float | None = None) -> Iterator[Command]:
        """Yield the commands among `messages(timeout)`."""
        for message in self.messages(timeout):
            if message["type"] == "command":
                yield Command.of(message)

    def messages(self, timeout: float | None = None) -> Iterator[Message]:
        """Yield messages until the client is closed or `timeout` seconds have passed.

        A timeout of 0 yields what has arrived and never waits, which suits a game's loop.
        """
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while (message := self._take(deadline)) is not None:
            yield message

    def start_trial(self, label: str) -> bool:
        """Say what the person is now asked for, a class or "rest", so that the model can learn."""
        return self.send({"type": "trial-start", "label": label})

    def end_trial(self) -> bool:
        return self.send({"type": "trial-end"})

    def abandon_trial(self) -> bool:
        """End a trial that was cut short, so that it is not learnt and is no miss."""
        return self.send({"type": "trial-end", "abandoned": True})

    def select_person(self, person: str | None) -> bool:
        """Begin a person's session, or with None nobody's."""
        return self.send({"type": "select-person", "person": person})

    def stop_commands(self) -> bool:
        """Hold the station's commands, on every output and for every client, until resumed."""
        return self.send({"type": "commands", "action": "stop"})

    def resume_commands(self) -> bool:
        return self.send({"type": "commands", "action": "resume"})

    def set_difficulty(self, level: float | None = None, follow: bool | None = None) -> bool:
        """Set a level from 0 to 1, or whether it follows the person, or both."""
        fields = {"type": "difficulty", "level": level, "follow": follow}
        return self.send({name: value for name, value in fields.items() if value is not None})

    def send(self, message: Message) -> bool:
        """Send now, or return False. Nothing is kept for later: a late cue would be a wrong one."""
        connection = self._connection
        if connection is None or not self.connected:
            return False
        try:
            connection.send(message)
        except OSError:
            connection.interrupt()
            return False
        return True

    def close(self) -> None:
        with self._changed:
            self._closed.set()
            self.state = "disconnected"
            self.commands_held = NOT_CONNECTED
            self._changed.notify_all()
        if (connection := self._connection) is not None:
            connection.interrupt()

    def _take(self, deadline: float) -> Message | None:
        with self._changed:
            while not self._closed.is_set():
                if self._queue:
                    message, expiry = self._queue.popleft()
                    if message["type"] not in ("command", "decision") or time.time() <= expiry:
                        return message
                elif (left := deadline - time.monotonic()) > 0:
                    # In short waits, because on Windows Ctrl+C does not end a long one.
                    self._changed.wait(min(left, 0.25))
                else:
                    break
        return None

    def _run(self) -> None:
        pause = FIRST_RETRY_SECONDS
        while not self._closed.is_set():
            try:
                connection = Connection(*self._address, self._tls, self._max_age)
                with contextlib.closing(connection):
                    self._connection = connection
                    self._follow(connection)
            except OSError as error:
                pause = (
                    FIRST_RETRY_SECONDS if self.connected else min(2 * pause, LAST_RETRY_SECONDS)
                )
                self._lost(str(error))
            self._closed.wait(pause)

    def _follow(self, connection: Connection) -> None:
        if self._token:
            station = {"station": self._station} if self._station else {}
            connection.send({"type": "auth", "token": self._token, **station})
        elif self._station:
            connection.send({"type": "subscribe", "station": self._station})
        for message, expiry in connection.messages():
            if self._closed.is_set():
                return
            # Until it has read the subscription, the service sends the default station's messages.
            ours = message["type"] == "hello" and self._station in (None, message.get("station"))
            if ours or self.connected:
                self._deliver(message, expiry)
                connection.expects_traffic = self.state == "decoding"
            elif message["type"] == "error":
                raise ConnectionError(message.get("message"))

    def _lost(self, reason: str) -> None:
        if (self.connected or reason != self._trouble) and not self._closed.is_set():
            self._trouble = reason
            LOG.warning("No connection to Imago at %s:%d (%s); retrying.", *self._address, reason)
            self._deliver({"type": "status", "state": "disconnected", "reason": reason}, math.inf)

    def _deliver(self, message: Message, expiry: float) -> None:
        with self._changed:
            if self._closed.is_set():
                return
            if message["type"] == "hello":
                self.classes = message["classes"]
                self.person = message.get("person")
            if message["type"] == "status":
                self.commands_held = _why_held(message)
            if message["type"] in ("hello", "status"):
                self.state = message["state"]
            self._queue.append((message, expiry))
            self._changed.notify_all()


def _why_held(status: Message) -> str | None:
    """A lost connection has no `commands_held`, and nor has the status of an older service."""
    idle = None if status["state"] == "decoding" else status.get("reason") or status["state"]
    return status.get("commands_held") or idle
