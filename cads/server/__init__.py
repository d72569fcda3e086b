"""Middleware, start-up, backup and memory tuning."""
