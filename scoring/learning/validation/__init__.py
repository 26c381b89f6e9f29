"""The validation report: plain JSON, so that it is stored, printed and served as it is."""

from scoring.learning.validation.report import FORMAT, Entrant, in_words, validate

__all__ = ["FORMAT", "Entrant", "in_words", "validate"]
