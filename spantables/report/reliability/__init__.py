"""The report of a study's reliability in shear bond, and its plan of tests."""
