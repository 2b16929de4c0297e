"""The parts of a running clinic. `serve` runs them together; a deployment, one by one."""
