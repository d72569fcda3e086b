"""Import records from an uploaded file. Start at ``running.py``, which reads it and saves them."""
