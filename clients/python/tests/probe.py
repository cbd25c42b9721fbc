"""The Python client under the remote control of acceptance/test_clients.py.

Arguments: port, station, token, certificate. Prints each message and sends each line of input.
A message of type `nap` keeps it from taking others for two seconds. After one with a field
`report`, it prints what the client makes of it.
"""

import json
import ssl
import sys
import threading
import time

from imago_client import Client, Command

port, station, token, certificate = sys.argv[1:]
tls = bool(certificate) and ssl.create_default_context(cafile=certificate)
client = Client(port=int(port), station=station or None, token=token or None, tls=tls)


def obey():
    for line in sys.stdin:
        match message := json.loads(line):
            case {"type": "trial-start", "label": label}:
                client.start_trial(label)
            case {"type": "trial-end", "abandoned": True}:
                client.abandon_trial()
            case {"type": "trial-end"}:
                client.end_trial()
            case {"type": "select-person", "person": person}:
                client.select_person(person)
            case {"type": "commands", "action": "stop"}:
                client.stop_commands()
            case {"type": "commands", "action": "resume"}:
                client.resume_commands()
            case {"type": "difficulty"}:
                client.set_difficulty(message.get("level"), message.get("follow"))
            case _:
                client.send(message)
    client.close()


threading.Thread(target=obey, daemon=True).start()
for received in client.messages():
    print(json.dumps(received), flush=True)
    if "report" in received and received["type"] == "command":
        command = Command.of(received)
        print(json.dumps([command.trial, command.cue, command.matches_cue]), flush=True)
    elif "report" in received:
        print(json.dumps([client.person, client.commands_held]), flush=True)
    if received["type"] == "nap":
        time.sleep(2)
