"""Inputs and solvers in, findings and a verdict out. Nothing here prints."""
