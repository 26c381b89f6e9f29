"""Stored firms, their runs and results, overrides, and the impact of drafts."""
