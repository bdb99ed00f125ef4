"""The immutable description of a structure and its loads."""

from limitpy.model.capacities import Capacities
from limitpy.model.combinations import Combination
from limitpy.model.links import Floor, Links
from limitpy.model.loads import (
    LineLoad,
    Load,
    MemberStrain,
    NodeLoad,
    PointLoad,
    SelfWeight,
    SlabLineLoad,
    SlabPointLoad,
    SlabPressure,
    WallBodyLoad,
    WallLineLoad,
    WallTemperature,
    WindLoad,
)
from limitpy.model.materials import Material
from limitpy.model.members import Member, Restraint, Support
from limitpy.model.model import Model
from limitpy.model.overview import Part, Survey, survey
from limitpy.model.quantities import Units
from limitpy.model.sections import Section
from limitpy.model.slab_strength import SlabStrength
from limitpy.model.slabs import Slab, SlabSupport, Zone
from limitpy.model.walls import Wall, WallStrength, WallSupport, WallZone

__all__ = [
    "Capacities",
    "Combination",
    "Floor",
    "LineLoad",
    "Links",
    "Load",
    "Material",
    "Member",
    "MemberStrain",
    "Model",
    "NodeLoad",
    "Part",
    "PointLoad",
    "Restraint",
    "Section",
    "SelfWeight",
    "Slab",
    "SlabLineLoad",
    "SlabPointLoad",
    "SlabPressure",
    "SlabStrength",
    "SlabSupport",
    "Support",
    "Survey",
    "Units",
    "Wall",
    "WallBodyLoad",
    "WallLineLoad",
    "WallStrength",
    "WallSupport",
    "WallTemperature",
    "WallZone",
    "WindLoad",
    "Zone",
    "survey",
]
