"""Numbers and names as users type them: their units, their plausible ranges and their spelling."""
