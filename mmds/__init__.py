"""Mold and core materials: their records, thermal properties and solidification times."""
