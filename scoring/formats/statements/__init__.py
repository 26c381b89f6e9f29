"""Ukrainian financial statements: line codes, XML filings and interim periods."""
