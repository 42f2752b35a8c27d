"""A floor's report: the answer, the drawings, the order list, the props and each bay's checks."""
