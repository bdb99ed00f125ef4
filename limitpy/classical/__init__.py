"""Classical closed forms, one module for each kind of structure. They check the engine, which never looks them up."""

from limitpy.classical import slabs, walls

__all__ = ["slabs", "walls"]
