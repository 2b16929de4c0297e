"""The pages' forms, one module an area."""
