"""Patients over time: visits, change between them, the worklist and exports."""
