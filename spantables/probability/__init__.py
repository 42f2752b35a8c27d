"""The reliability of a table in shear bond, and the tests that would tell most about it."""
