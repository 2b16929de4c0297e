"""Two sessions side by side, and a patient's trends."""
