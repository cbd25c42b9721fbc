"""The Python client under the remote control of acceptance/test_clients.py.

Arguments: port, station, token, certificate. Prints each message and sends each line of input.
A message of type `nap` keeps it from taking others for two seconds.
"""

import json
import ssl
import sys
import threading
import time

from imago_client import Client

port, station, token, certificate = sys.argv[1:]
tls = bool(certificate) and ssl.create_default_context(cafile=certificate)
client = Client(port=int(port), station=station or None, token=token or None, tls=tls)


def obey():
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "trial-start":
            client.start_trial(message["label"])
        elif message["type"] == "trial-end":
            client.end_trial()
        else:
            client.send(message)
    client.close()


threading.Thread(target=obey, daemon=True).start()
for received in client.messages():
    print(json.dumps(received), flush=True)
    if received["type"] == "nap":
        time.sleep(2)
