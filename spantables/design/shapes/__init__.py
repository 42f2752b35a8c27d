"""The search for the best profile of a family."""
