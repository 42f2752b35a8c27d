"""A floor's bays, loads and openings, read from tables as people save them."""
