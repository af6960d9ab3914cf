"""Overlaps of the parties' baselines that leave the line computable, and so would pass unseen."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...geodesy import Finding, Severity, lines
from ...geodesy.baselines import Baselines
from ...solvers.karney.network import Network
from ...solvers.karney.network.cells import cells_by_chord
from ...solvers.karney.network.cleaning import ClashError, clean
from ...solvers.karney.network.index import FeatureIndex
from ..findings import finding_at
from .enclosures import foreign_features_inside

_CODE = "baselines-overlap"
_TOUCHING_M = 1.0


def overlap_findings(network: Network) -> Iterator[Finding]:
    baselines = network.baselines
    if len(baselines.party_names) < 2:
        return
    if not len(baselines.starts):
        if (drawn := _ignored_segments(network)) and (
            clash := _clash(drawn, FeatureIndex.of_baselines(drawn))
        ):
            message = f"The parts that --points-only ignores overlap, if drawn as geodesics: {clash}."
            yield Finding(_CODE, Severity.WARNING, message)
    # An equidistance line runs through any crossing, and is refused there. A limit passes it by.
    elif network.envelope and (clash := _clash(baselines, network.index_by_party)):
        yield Finding(_CODE, Severity.WARNING, f"The baselines overlap: {clash}.")
    for ring, feature in foreign_features_inside(network) if baselines.rings else ():
        message = (
            f"The baselines overlap: {baselines.label_of(feature)} is inside "
            f"{baselines.ring_label(ring)}, where no line is drawn."
        )
        yield finding_at(baselines.points, baselines.rows_of(feature)[0], _CODE, Severity.WARNING, message)


def _ignored_segments(network: Network) -> Baselines | None:
    """The baselines with their parts joined, if the parties come close enough for those to meet."""
    points = network.baselines.points
    if not any(points.parts):
        return None
    drawn = Baselines.from_points(replace(points, lines=np.full(len(points), "", dtype=object)))
    if not len(drawn.starts):
        return None
    places = lines.geocentric(drawn.ellipsoid, points.lat, points.lon)
    longest_chord = np.linalg.norm(places[drawn.ends] - places[drawn.starts], axis=1).max()
    # Where two segments meet, an end of each is within half its length, which is less than its chord.
    cells, _, _ = cells_by_chord(network.index_by_party.tree, longest_chord, envelope=False)
    return drawn if len(cells) else None


def _clash(baselines: Baselines, index: FeatureIndex) -> str | None:
    """The first place where two parties' baselines meet other than at a land terminus, in words."""
    _, _, features = cells_by_chord(index.tree, _TOUCHING_M, envelope=False)
    try:
        if len(features):
            clean(baselines, np.unique(features))
    except ClashError as error:
        return str(error.args[0])
    return None
