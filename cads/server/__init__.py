"""Middleware, start-up, backup and process tuning."""
