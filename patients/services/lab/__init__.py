"""What a lab makes its own: device profiles, references and rules, and applying them in bulk."""
