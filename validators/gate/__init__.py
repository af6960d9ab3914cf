"""A file of checks: read whole, run, and set against a stored run."""
