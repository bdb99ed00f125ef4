"""Classical closed forms, one module for each kind of structure. They check the engine, which never looks them up."""

from limitpy.classical import frames, sections, slabs, walls

__all__ = ["frames", "sections", "slabs", "walls"]
