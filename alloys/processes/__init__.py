"""The process selector, which ranks the casting processes for a part."""
