"""The bare sheet by each cold-formed standard, and the effective section that they share."""
