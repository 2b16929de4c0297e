"""Channels to foot contact, cycles, parameters and mean curves."""
