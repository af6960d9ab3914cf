"""Runs solvers on cases whose answers are known, and judges them."""
