"""Motor-imagery commands from an Imago service."""

from imago_client._client import Client, Command
from imago_client._connection import Message

__all__ = ["Client", "Command", "Message"]
