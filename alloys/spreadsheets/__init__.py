"""Read and write CSV and XLSX files. Nothing here knows about the database."""
