"""Checks on records: errors, which stop a save, and warnings, which do not."""
