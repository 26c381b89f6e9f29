"""How tables, files and results are laid out in the database, and read back."""
