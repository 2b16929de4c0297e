"""The published methods, one module each, with their rule files beside them."""
