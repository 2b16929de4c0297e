"""Recordings to trials: what each column is, which files go together, and what must be asked."""
