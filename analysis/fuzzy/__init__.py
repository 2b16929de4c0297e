"""One Mamdani engine for every rule system, with a trace of each rule."""
