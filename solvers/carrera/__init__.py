"""Carrera's method, on Vincenty's geodesics.

G. Carrera, "A method for the delimitation of an equidistant boundary between coastal States on the
surface of a geodetic ellipsoid".
"""

from .combinations import Candidate, whole_line
from .solver import solve, solve_as_printed

__all__ = ["Candidate", "solve", "solve_as_printed", "whole_line"]
