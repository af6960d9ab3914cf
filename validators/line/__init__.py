"""The true line of a set of baselines, as `solve` and `certify` both need it."""
