"""A published table: reading it, comparing it with ours, and fitting inputs to it."""
