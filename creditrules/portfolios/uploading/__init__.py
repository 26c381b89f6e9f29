"""The pages that take a file into a portfolio."""
