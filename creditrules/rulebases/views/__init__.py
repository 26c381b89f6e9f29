"""The pages of rule bases, their drafts and their versions."""
