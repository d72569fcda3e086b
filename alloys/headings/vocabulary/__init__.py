"""The names that laboratories, test machines and solvers give their columns, by subject."""
