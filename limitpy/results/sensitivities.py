"""How a collapse factor answers to each capacity and load."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from limitpy.certificate import MelanField
from limitpy.errors import listing
from limitpy.results.governing import Governing
from limitpy.results.views import index_of
from limitpy.studies.slopes import slopes

if TYPE_CHECKING:
    from limitpy.results.result import Result

CLOSE = 1e-4  # Factors and utilisations that are this near, or within the gap, are taken as equal.
NOISE = 1e-7  # of the factor
IDLE = 1e-3  # of the dissipation: a slab or a wall with less takes no part in the mechanism


class Sensitivity(NamedTuple):
    """An estimate. For a whole member, case or load the `value` is a multiplier, which stands at 1."""

    kind: str  # "capacity", "member", "case" or "load"
    value: float
    slope: float  # of the load factor by the value
    relative: float  # the percent by which the factor changes for one percent of the value


class Sensitivities(Mapping[str, Sensitivity]):
    """Estimates of the slopes of the load factor, by path in the model. They hold while the mechanism stays."""

    def __init__(self, entries: Mapping[str, Sensitivity], unique: bool | None, remarks: Iterable[str]) -> None:
        self._entries, self._unique, self._remarks = dict(entries), unique, tuple(remarks)

    @property
    def unique(self) -> bool | None:
        """Whether the mechanism is the only one at its factor. None if that cannot be told, as for most slabs."""
        return self._unique

    @property
    def remarks(self) -> tuple[str, ...]:
        return self._remarks

    def __getitem__(self, path: str) -> Sensitivity:
        if path not in self._entries:
            index_of(path, dict.fromkeys(self._entries, 0))
        return self._entries[path]

    def __contains__(self, path: object) -> bool:
        return path in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON values, as `limitpy collapse --sensitivities --json` prints them."""
        entries = {path: entry._asdict() for path, entry in self.items()}
        return {"estimate": True, "unique": self.unique, "remarks": list(self.remarks), "of": entries}

    def __repr__(self) -> str:
        leading = sorted(self, key=lambda path: -self[path].relative * (self[path].kind == "capacity"))[:3]
        return f"<Sensitivities; {len(self)} estimates, led by {listing(leading)}>"


def sensitivities_of(result: Result, governing: Governing) -> Sensitivities:
    assert result.upper is not None
    model, factor = result.model, result.upper
    governing.accepted(type(governing.shown.mechanism))
    work, close = governing.check.scaled_work or 1.0, max(CLOSE, result.gap or 0.0)
    stresses = result.forces if model.walls else None
    loading = result.factors
    with np.errstate(all="ignore"):  # The criteria work out every branch before they choose one.
        terms, ties, remarks = slopes(model, governing.shown, loading, loading.at(factor), stresses, close)

    entries = {}
    for path, kind, value, rate in terms:
        relative = rate * value / (work * factor)
        noise = value > 0 and abs(relative) < NOISE
        entries[path] = Sensitivity(kind, value, 0.0 if noise else rate / work, 0.0 if noise else relative + 0.0)
    ties += _rival_loadings(result, governing, factor * (1 + CLOSE))
    if len(model.regions) > 1 and result.utilisation:
        ties += _idle_regions(result, entries, close)

    if ties:
        effect = "Strengthening may then gain less than the slopes say, and weakening may lose more."
        return Sensitivities(
            entries, False, [f"The mechanism may not be unique: {'; '.join(ties)}. {effect}", *remarks]
        )
    if model.regions or governing.shown.field is None or close > CLOSE:
        doubt = "Another mechanism may lie within the gap. If one does, strengthening gains less than the slopes say."
        return Sensitivities(entries, None, [doubt, *remarks])
    return Sensitivities(entries, True, remarks)


def _rival_loadings(result: Result, governing: Governing, factor: float) -> list[str]:
    """Other combinations, or other corners of the ranges, that are not proved to carry more."""
    rivals: dict[str, None] = {}
    for proof in result.certificate.proofs:
        if proof.corner is None or proof.lower is None or proof.lower > factor or isinstance(proof.field, MelanField):
            continue
        if proof.combination != governing.combination:
            rivals[f"combination {proof.combination!r} may govern as well"] = None
        elif result.model.combinations[proof.combination].corner(proof.corner) != dict(result.factors.scaled):
            rivals["another corner of the ranges may govern as well"] = None
    return list(rivals)


def _idle_regions(result: Result, entries: Mapping[str, Sensitivity], close: float) -> list[str]:
    """Slabs or walls that reach their strength and take no part in the mechanism."""
    idle = []
    for name, region in result.model.regions.items():
        own = tuple(f"{region.kind}s.{name}.{key}." for key in ("strength", "zones"))
        part = sum(abs(entry.relative) for path, entry in entries.items() if path.startswith(own))
        if part < IDLE and (result.utilisation or {})[name] >= 1 - close / 10:
            idle.append(f"{region.kind} {name!r} reaches its strength and does not yield")
    return idle
