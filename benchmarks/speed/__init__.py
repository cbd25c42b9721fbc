"""How long Imago takes, and what it costs in processor and memory."""
