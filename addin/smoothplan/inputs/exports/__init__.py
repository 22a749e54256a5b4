"""Find the tables of a plan in a new export, and account for every figure in them."""
