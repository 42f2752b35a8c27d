"""What a person reads of a search for a profile."""
