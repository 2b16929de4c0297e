"""Analyses as jobs, from the queued row to the stored outcome. Start with `jobs`."""
