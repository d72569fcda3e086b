"""Read what a laboratory reports: fatigue specimens and curves."""
