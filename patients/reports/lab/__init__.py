"""References, rule systems and rater studies."""
