"""One slab for a whole floor: how it is cut, what it takes, and the search."""
