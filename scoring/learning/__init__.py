"""From firms with known outcomes to a rule base, and to evidence of how well one works."""
