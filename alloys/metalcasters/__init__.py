"""The directory of metalcasters (foundries)."""
