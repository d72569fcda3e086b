"""Tools for choosing an alloy: find substitutes, and check a test certificate."""
