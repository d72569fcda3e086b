"""The pages about mold materials."""
