"""Choosing indicators, learning, tuning and validation, as jobs on a portfolio’s data."""
