"""Let a page show how an uploaded table was read, and take corrections without a second upload.

``store`` keeps the file, ``panel`` describes table_reading.html, and ``corrections`` reads what
that template posts.
"""
