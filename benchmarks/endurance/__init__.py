"""What is left after long runs and sudden ends."""
