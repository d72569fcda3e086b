"""Read tables from users' files, and write CSV and XLSX. Nothing here knows about the database."""
