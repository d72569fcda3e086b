"""Find the table in a file: its headings and its rows, among titles, comments and footers."""
