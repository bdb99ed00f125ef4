"""Yield-line analysis of slabs: layout optimisation, and the work equation line by line."""

from limitpy.yieldlines.search import Layout, layouts
from limitpy.yieldlines.table import Lines, Panels, Table, table

__all__ = ["Layout", "Lines", "Panels", "Table", "layouts", "table"]
