"""Bytes to named channels, one module a format."""
