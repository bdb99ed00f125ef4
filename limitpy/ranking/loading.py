"""One loading of a frame whose collapse has been bracketed, and the hinges by which its mechanisms are told apart."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Certificate, FrameField, FrameMechanism, Proof
from limitpy.frames.frame import IS_MOMENT
from limitpy.frames.loads import MemberLoads, locate
from limitpy.frames.scaling import Scaling
from limitpy.frames.static import Places
from limitpy.ranking.linear import Linear, Vertex
from limitpy.ranking.sites import Sites, zone
from limitpy.ranking.skeleton import Skeleton
from limitpy.verify import check_proof

# Tolerances on a factor while searching and for what is listed, without interaction and with it.
SEARCH, FINAL = (1e-6, 1e-4), (1e-9, 2e-6)
MARGIN = 1e-8  # by which part a bound is widened to cover the verifier's allowances
# Hinges that stretch as they turn need small ones elsewhere to fit. Beside the largest, one counts from this size, and
# is still seen at that.
PRINCIPAL, SEEN = 0.05, 0.01
NOISE = 1e-7


@dataclass(frozen=True)
class Pattern:
    """What a mechanism is known by: a family of sites for each of its hinges, and the sites that it strains."""

    hinges: tuple[frozenset[int], ...]
    strained: frozenset[int]
    principal: tuple[int, ...]

    def contains(self, other: Pattern) -> bool:
        return not any(self.strained.isdisjoint(hinge) for hinge in other.hinges)


class Loading:
    """The corner of a combination that `proof` speaks for. The program is built on first use."""

    def __init__(
        self, loads: MemberLoads, skeleton: Skeleton, whole: Certificate, proof: Proof, deadline: float
    ) -> None:
        self.loads, self.skeleton, self.proof, self.deadline = loads, skeleton, proof, deadline
        alone = (p.field for p in whole.proofs if p.combination == proof.combination and p.corner is None)
        self.safe = next((field for field in alone if isinstance(field, FrameField)), None)
        self.room = 1.0 if self.safe is None else max(1 - 1 / self.safe.factor, 1e-12)
        self._families: dict[int, frozenset[int]] = {}

    @classmethod
    def each(cls, loads: MemberLoads, whole: Certificate, deadline: float) -> list[Loading]:
        skeleton = Skeleton(loads.frame)
        # A field that many corners share stands for no one loading.
        proofs = (p for p in whole.proofs if p.corner is not None and isinstance(p.field, FrameField | None))
        return [cls(loads, skeleton, whole, proof, deadline) for proof in proofs]

    @cached_property
    def sites(self) -> Sites:
        assert self.proof.corner is not None
        combination, scaling = self.loads.frame.model.combinations[self.proof.combination], Scaling(self.loads)
        fixed, scaled = map(self.loads.forces, (combination.fixed, combination.corner(self.proof.corner)))
        factor = self.proof.upper or self.proof.lower or 1.0
        force = max(scaling.size(fixed), factor * scaling.size(scaled)) or 1.0
        return Sites(scaling.static(fixed, scaled, None, force), self.skeleton, factor)

    def tolerance(self, final: bool) -> float:
        return (FINAL if final else SEARCH)[int(self.sites.coupled.any())]

    @cached_property
    def linear(self) -> Linear:
        """It starts with the planes of the collapse mechanism, so its first answer is at least as low as that."""
        linear, known = Linear(self.sites, self.sites.idle, self.room, self.deadline), self.proof.mechanism
        if not isinstance(known, FrameMechanism):
            return linear
        span, part = locate(self.loads.spans, known.member, known.position, known.after)
        strains = linear.planes.tidy(
            span, np.einsum("hij,hj->hi", self.loads.frame.to_local[known.member], known.jumps)
        )
        sizes = np.abs(strains * self.sites.static.scales.length**IS_MOMENT).max(axis=1)
        useful = self.sites.coupled[known.member] & (sizes > NOISE * sizes.max(initial=0.0))
        linear.add(Places(span, part, strains)[np.flatnonzero(useful)])
        return linear

    def _sizes(self, vertex: Vertex) -> tuple[Ints, Floats, bool]:
        """The strained sites, the strain at each as a length, and whether any section strains in two ways at once."""
        sites, hinges = self.sites, vertex.hinges
        member = sites.spans.member[hinges.span]
        places, which = np.unique(3 * hinges.span + zone(hinges.part), return_inverse=True)
        strains = np.zeros((len(places), 6, 2))
        lengths = hinges.normal * ~sites.released[member] * sites.static.scales.length**IS_MOMENT
        np.add.at(strains, which, np.maximum(np.stack([lengths, -lengths], axis=2), 0.0))
        strained = strains > NOISE * strains.max(initial=0.0)
        mixed = (strained.sum(axis=(1, 2)) > 1) & sites.coupled[sites.spans.member[places // 3]]
        return sites.index.reshape(-1, 12)[places], (strains * strained).reshape(-1, 12), bool(mixed.any())

    def pattern(self, vertex: Vertex) -> Pattern:
        sites = self.sites
        index, sizes, mixed = self._sizes(vertex)
        totals = np.bincount(sites.hinge[index].ravel(), sizes.ravel())[sites.hinge[index]] * (sizes > 0)
        least = np.array([SEEN, PRINCIPAL]) * totals.max(initial=0.0) * mixed
        # Where forces interact, a section is known by its chief strain alone; bending wins a tie.
        chief = np.arange(12) == (sizes * np.repeat([1, 1.002, 1.001, 1, 1, 1], 2)).argmax(axis=1)[:, None]
        chief |= ~sites.coupled[sites.spans.member[index // 36]]
        lifted = self.linear.lifted(vertex).tolist()
        principal = [*index[chief & (totals > least[1])].tolist(), *lifted]
        by_hinge = {int(sites.hinge[site]): site for site in principal}
        for label, site in by_hinge.items():
            if label not in self._families:
                self._families[label] = sites.family(site)
        # A hinge that lies between the end of a span and the first plane inside it strains both.
        families = [self._families[label] for label in by_hinge]
        hinges = [mine for mine in families if len(mine.intersection(by_hinge.values())) == 1]
        return Pattern(tuple(hinges), frozenset([*index[totals > least[0]].tolist(), *lifted]), tuple(principal))

    def proved(self, mechanism: FrameMechanism) -> Proof | None:
        """With the upper bound that the verifier finds for it, unless the verifier rejects it."""
        combination, corner = self.proof.combination, self.proof.corner
        upper = check_proof(self.loads.frame.model, Proof(combination, corner, None, mechanism, None, None)).upper
        return None if upper is None else Proof(combination, corner, None, mechanism, None, upper + MARGIN * abs(upper))
