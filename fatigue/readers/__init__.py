"""Read the input files of the fatigue calculators: load histories, FE results and tests."""
