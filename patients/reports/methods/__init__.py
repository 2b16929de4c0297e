"""The report's tabs beside the score."""
