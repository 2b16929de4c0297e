"""How fast Gait Clinic is, each figure beside its baseline. See docs/performance.md."""
