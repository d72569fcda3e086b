"""Base classes, parsing and error format for every API route."""
