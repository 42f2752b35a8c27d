"""The report of what changed between two editions."""
