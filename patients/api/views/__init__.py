"""The REST API's views, one module a resource. Their docstrings go into the schema."""
