"""Areas, legs, crossings, clearances and lease grids, each by `karney` and cross-checked."""
