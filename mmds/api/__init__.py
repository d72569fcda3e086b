"""The REST API for mold materials and solidification time."""
