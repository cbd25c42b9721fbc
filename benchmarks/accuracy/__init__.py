"""How well Imago decodes, adapts and commands."""
