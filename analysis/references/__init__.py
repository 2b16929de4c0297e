"""What healthy walking looks like on a kind of equipment."""
