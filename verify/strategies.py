"""The public name of the strategies for hypothesis."""

from verify.api.strategies import functions, matroids, points

__all__ = ["functions", "matroids", "points"]
