"""The steps of reading a CSV file: its code page, its rows, and its numbers."""
