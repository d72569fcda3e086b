"""Load the catalogue that ships with CADS from its TOML files."""
