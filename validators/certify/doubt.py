"""What a change of datum leaves in doubt. It is shown beside the allowance, and never added to it."""

import numpy as np

from ...geodesy.arrays import Flags, Floats
from ...geodesy.units import format_length
from ..line.survey import Survey, leverage


def datum_doubt(survey: Survey, of_points: Floats, of_base_points: Floats) -> Floats:
    """For each point, the most that the operations' stated accuracy can change its offset."""
    if not of_base_points.any():
        return of_points
    baselines = survey.network.baselines
    of_controls = np.array(
        [
            sum(
                of_base_points[list(baselines.rows_of(feature))].max()
                for feature in survey.edge_features(point)
            )
            for point in range(len(survey.points))
        ]
    )
    return np.asarray(of_points + of_controls * leverage(survey.network, survey.feet))


def could_overturn(doubt: Floats, offset: Floats, allowance: Floats) -> Flags:
    return np.asarray((doubt > 0) & ~(np.abs(offset - allowance) > doubt))


def doubt_words(doubt: float) -> str:
    if np.isfinite(doubt):
        return f"the datum operation's accuracy, worth {format_length(doubt)} here, could overturn that"
    return "that rests on a datum operation with no stated accuracy at this place"
