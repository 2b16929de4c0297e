"""Stored results set against each other. Nothing here reads a recording."""
