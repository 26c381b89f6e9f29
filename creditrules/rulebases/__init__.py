"""Rule bases as records: drafts, review and immutable versions."""
