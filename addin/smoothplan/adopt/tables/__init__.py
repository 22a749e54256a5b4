"""Find the tables of figures on a sheet, by their shape."""
