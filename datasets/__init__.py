"""Shipped cases and grids, each with its source."""
