"""The REST routes of the alloy catalogue, and the OpenAPI schema of all routes."""
