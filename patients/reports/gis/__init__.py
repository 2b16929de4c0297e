"""The Gait Impairment Score, from the answer down to the rules and their curves."""
