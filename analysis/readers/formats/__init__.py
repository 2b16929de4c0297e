"""A file to its recordings, one module a format. `detection` chooses among them."""
