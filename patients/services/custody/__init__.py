"""Answering for a record: who saw it, how it changed, its export and its erasure."""
