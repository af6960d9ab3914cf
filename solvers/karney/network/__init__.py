"""The whole line: every equidistance line between the parties' baselines, or the limit around them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....geodesy import InputError
from ....geodesy.baselines import Baselines
from ....geodesy.units import format_length
from .cells import cells_by_chord, cells_by_geodesic
from .chains import Chain, find_chains
from .coast import Coast
from .edges import Edges
from .index import FeatureIndex
from .linking import find_edges, with_lone_circles
from .nodes import Nodes, find_nodes
from .tree import Shortlist

FARTHEST_LIMIT_M = 8_000_000.0
"""Short of a quarter of the way round, beyond which a segment's perpendiculars have crossed."""
_TIGHTEST_LOXODROME_M = 100_000.0


@dataclass(frozen=True, eq=False)
class Network:
    baselines: Baselines
    index: FeatureIndex
    coast: Coast
    nodes: Nodes
    edges: Edges
    chains: list[Chain]
    envelope: bool

    @cached_property
    def index_by_party(self) -> FeatureIndex:
        """A limit's own index takes all parties for one."""
        is_joint = self.envelope and len(self.baselines.party_names) > 1
        return FeatureIndex.of_baselines(self.baselines) if is_joint else self.index


def find_network(baselines: Baselines, limit: float, *, envelope: bool = False) -> Network | None:
    """The equidistance lines out to `limit`, or with `envelope` the limit itself; None if there is none."""
    if limit > FARTHEST_LIMIT_M:
        raise InputError(f"a line is followed to at most {FARTHEST_LIMIT_M / 1e3:,.0f} km from the baselines")
    # A limit is drawn around everything alike.
    owned = replace(baselines, party=np.zeros_like(baselines.party)) if envelope else baselines
    index = FeatureIndex.of_baselines(owned)
    _refuse_tight_loxodromes(baselines, index, limit)
    cells, cell, feature = cells_by_chord(index.tree, limit, envelope=envelope)
    if not len(cells):
        return None
    coast = Coast.of(owned, np.unique(feature), limit)
    leaves = cells_by_geodesic(coast, cells, Shortlist(*coast.sites_of(cell, feature)), envelope=envelope)
    nodes = find_nodes(coast, index, leaves, envelope=envelope)
    if envelope:
        nodes = with_lone_circles(coast, nodes)
    edges = find_edges(coast, index, nodes, envelope=envelope)
    chains = find_chains(coast, nodes, edges, envelope=envelope)
    return Network(baselines, index, coast, nodes, edges, chains, envelope) if chains else None


def _refuse_tight_loxodromes(baselines: Baselines, index: FeatureIndex, limit: float) -> None:
    curvature = index.legs.greatest_curvature()
    for segment in np.flatnonzero(curvature * max(1.1 * limit, _TIGHTEST_LOXODROME_M) > 1).tolist():
        raise InputError(
            f"{baselines.label_of(len(baselines.points) + segment)} is a loxodrome so near a pole that "
            f"it bends with a radius of {format_length(1 / curvature[segment])}, and a point of the line "
            "could have two feet on it; give it as short geodesics"
        )
