"""What each row and column of a table is: figures, a total, or something else."""
