"""Files in and out: tables of firms, statements, results and rule bases."""
