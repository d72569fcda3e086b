"""Compare chosen datasets with a baseline, on a page and in downloads."""
