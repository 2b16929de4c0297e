"""A whole clinic in one zip file, which any later version restores on either database."""
