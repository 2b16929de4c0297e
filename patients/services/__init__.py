"""What the clinic can do. Pages, the APIs and commands all call these."""
