"""Arrange datasets for display: datasheet sections, side-by-side tables and plots."""
