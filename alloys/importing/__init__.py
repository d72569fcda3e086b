"""Turn an uploaded file into records. ``running`` has the two steps: read, then save."""
