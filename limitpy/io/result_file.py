"""Save a certificate as one self-contained JSON file, and read it back. `docs/certificate.md` gives the format.

Reading checks only the form of the file. Whether it proves anything is for `limitpy.verify` to say.
"""

from __future__ import annotations

import json
import math
import os
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from limitpy.certificate import (
    Certificate,
    Cycle,
    FrameCases,
    FrameField,
    FrameMechanism,
    Frozen,
    JoinedField,
    JoinedMechanism,
    MelanField,
    Proof,
    RegionCases,
    RegionCycle,
    RegionMelanField,
    RegionReversal,
    Reversal,
    SlabField,
    SlabMechanism,
    SlabMesh,
    WallField,
    WallMechanism,
)
from limitpy.errors import ModelError
from limitpy.io.atomic import write_atomically
from limitpy.model import Model
from limitpy.model.parking import parked
from limitpy.model.record import words
from limitpy.model.unlimited import without_stability

VERSION = 1
# Twenty times a proof on 30,000 triangles. Parsing takes several times the file's size in memory.
LARGEST_FILE = 1 << 29

_MARK = "limitpy-result"
_FOREIGN = (
    "this is not a limitpy result file",
    "Make one with --save of a command that gives bounds, such as `collapse`",
)
KINDS: dict[str, dict[str, type]] = {
    "field": {"frame": FrameField, "slab": SlabField, "wall": WallField, "joined": JoinedField},
    "mechanism": {"frame": FrameMechanism, "slab": SlabMechanism, "wall": WallMechanism, "joined": JoinedMechanism},
}
_PARTS: dict[type, dict[str, dict[str, type]]] = {
    kinds["joined"]: {"frame": {"frame": kinds["frame"]}, "region": {"slab": kinds["slab"], "wall": kinds["wall"]}}
    for kinds in KINDS.values()
}
_OF_REGIONS = {half: {kind: kinds[kind] for kind in ("slab", "wall", "joined")} for half, kinds in KINDS.items()}
KINDS["field"] |= {"melan": MelanField, "region-melan": RegionMelanField}
KINDS["mechanism"] |= {"region-cycle": RegionCycle, "region-reversal": RegionReversal}
KINDS["mechanism"] |= {"cycle": Cycle, "reversal": Reversal}
KINDS["cases"] = {"frame": FrameCases, "region": RegionCases}
_PARTS |= {
    MelanField: {"cases": KINDS["cases"], "residual": {"frame": FrameField}},
    Cycle: {"cases": KINDS["cases"], "strains": {"frame": FrameMechanism}},
    Reversal: {"cases": KINDS["cases"]},
    RegionMelanField: {"cases": KINDS["cases"], "residual": _OF_REGIONS["field"]},
    RegionCycle: {"cases": KINDS["cases"], "mechanism": _OF_REGIONS["mechanism"]},
    RegionReversal: {"cases": KINDS["cases"]},
}
# A file without these two keys is of a collapse analysis.
_SHAKEDOWN = ("analysis", "collapse")
_STABILITY = ("buckling_lengths", "plastic")  # if the model has `stability`
_CLAIMS = tuple(
    field.name for field in fields(Certificate) if field.name not in ("model", "plastic", "passage", *_SHAKEDOWN)
)
# Arrays hold floats unless they are named here.
_ELEMENTS: dict[str, type] = {"member": int, "triangles": int, "slab": int, "seams": int, "after": bool}
_ELEMENTS |= {"combination": int, "step": int, "site": int, "hinge_step": int, "triangle": int}
_WORDS: dict[type, str] = {
    int: "a whole number",
    float: "a finite number",
    bool: "true or false",
    str: "text",
    list: "a list",
    dict: "an object",
}


class Damaged(ValueError):
    """The file is not laid out as the format says."""


def write(certificate: Certificate, path: str | os.PathLike[str]) -> None:
    """Write the whole file, or leave whatever was there and raise: `OSError` if the system refuses."""
    path = Path(path)
    document = {
        _MARK: VERSION,
        "status": certificate.status,
        "lower": certificate.lower,
        "upper": certificate.upper,
        "combinations": certificate.combinations,
        "notes": certificate.notes,
        "model": certificate.subject[0].to_dict(),
        "proofs": certificate.proofs,
    } | _passage(certificate)
    document |= _beside(certificate)
    if certificate.model.stability:
        from limitpy.model.lengths import derived_lengths

        plastic = certificate.plastic and _claimed(certificate.plastic) | _beside(certificate.plastic)
        document |= {"buckling_lengths": words(derived_lengths(certificate.model) or {}), "plastic": plastic}
    try:
        content = json.dumps(document, allow_nan=False, default=_encode, separators=(",", ":")).encode() + b"\n"
    except (TypeError, ValueError) as error:
        raise ModelError(f"the result cannot be saved as strict JSON: {error}", file=path) from None
    if len(content) > LARGEST_FILE:
        raise ModelError("the result is too large to save", "Save one combination at a time", file=path)
    write_atomically(path, content)


def _claimed(certificate: Certificate) -> dict[str, Any]:
    return {key: getattr(certificate, key) for key in _CLAIMS} | _passage(certificate)


def _passage(certificate: Certificate) -> dict[str, Any]:
    """The file holds the model as it was written, and is parked again when it is read."""
    if certificate.passage is None:
        return {}
    return {"passage": {key: value for key, value in vars(certificate.passage).items() if key != "model"}}


def _beside(certificate: Certificate) -> dict[str, Any]:
    if certificate.analysis == "collapse":
        return {}
    return {"analysis": certificate.analysis, "collapse": certificate.collapse and _claimed(certificate.collapse)}


def read(path: str | os.PathLike[str]) -> Certificate:
    """Raises `ModelError`, with the file and the cause, for anything but a result file of a known version."""
    path = Path(path)
    document = _parse(path)
    if not isinstance(document, dict) or _MARK not in document:
        raise ModelError(*_FOREIGN, file=path)
    version = document[_MARK]
    if type(version) is int and version > VERSION:
        cause = f"the result is in format {version}, and this version of limitpy reads format {VERSION}"
        raise ModelError(cause, "Upgrade limitpy", file=path)
    try:
        return _certificate(document)
    except Damaged as error:
        raise ModelError(f"the result file is damaged: {error}", file=path) from None
    except ModelError as error:
        raise ModelError(f"the model in the result file is not valid: {error}", file=path) from None


def _encode(value: object) -> object:
    """What `json` cannot write by itself. It writes floats with every digit that they need."""
    if isinstance(value, np.ndarray):
        return {"shape": value.shape, "values": value.ravel().tolist()}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Frozen):
        kind = [("kind", name) for kinds in KINDS.values() for name in kinds if type(value) is kinds[name]]
        return dict(kind) | {field.name: getattr(value, field.name) for field in fields(value)}
    raise TypeError(f"it holds a {type(value).__name__}")


def _parse(path: Path) -> object:
    try:
        with open(path, "rb") as file:
            # A pipe has no size, so the read is bounded too.
            content = None if os.fstat(file.fileno()).st_size > LARGEST_FILE else file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ModelError(f"the file cannot be read: {error.strerror}", file=path) from None
    if content is None or len(content) > LARGEST_FILE:
        raise ModelError(f"the file is too large for a result (over {LARGEST_FILE >> 20} MB)", file=path)
    try:
        return json.loads(content.decode("utf-8-sig"), parse_constant=_refuse_constant, object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        if _MARK.encode() not in content[:100]:
            raise ModelError(*_FOREIGN, file=path) from None
        raise ModelError(f"the result file is damaged or cut short: {error}", file=path) from None


def _refuse_constant(name: str) -> NoReturn:
    raise Damaged(f"{name} is not a finite number")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key given twice, a person and a program could each read a different one."""
    found = {}
    for key, value in pairs:
        if key in found:
            raise Damaged(f"the key {key!r} appears twice")
        found[key] = value
    return found


def _certificate(document: dict[str, Any]) -> Certificate:
    moving = ("passage",) * ("passage" in document)
    claims = *_CLAIMS, *_SHAKEDOWN * ("analysis" in document), *moving
    limited = isinstance(document.get("model"), dict) and document["model"].get("stability") is not None
    require_keys(document, "the result", _MARK, "model", *claims, *_STABILITY * limited)
    if typed(document[_MARK], int, "the format version") != VERSION:
        raise Damaged(f"there is no format {document[_MARK]}")
    model = Model(**typed(document["model"], dict, "model"))
    if not limited:
        return _analysis(document, model)
    from limitpy.model.lengths import with_lengths

    if (plastic := document["plastic"]) is not None:
        require_keys(plastic, "plastic", *claims)
        plastic = _analysis(plastic, without_stability(model))
    lengths = {
        name: {
            way: typed(size, float, "a buckling length")
            for way, size in typed(ways, dict, "a member's lengths").items()
        }
        for name, ways in typed(document["buckling_lengths"], dict, "buckling_lengths").items()
    }
    return replace(_analysis(document, with_lengths(model, lengths)), plastic=plastic)


def _analysis(document: dict[str, Any], model: Model) -> Certificate:
    if "analysis" not in document:
        return _claims(document, model)
    if document["analysis"] != "shakedown":
        raise Damaged("its analysis is not 'shakedown'")
    if (beside := document["collapse"]) is not None:
        require_keys(beside, "collapse", *_CLAIMS, *("passage",) * ("passage" in document))
        beside = _claims(beside, model)
    return replace(_claims(document, model), analysis="shakedown", collapse=beside)


def _claims(document: dict[str, Any], model: Model) -> Certificate:
    names = typed(document["combinations"], list, "combinations")
    proofs = typed(document["proofs"], list, "proofs")
    passage = None
    if "passage" in document:
        from limitpy.io.passage_file import read_passage

        passage = read_passage(document["passage"], model)
        model = parked(model, passage.positions)
    return Certificate(
        status=typed(document["status"], str, "status"),
        combinations=tuple(typed(name, str, "a combination's name") for name in names),
        proofs=tuple(read_proof(proof, f"proofs[{index}]") for index, proof in enumerate(proofs)),
        lower=optional(document["lower"], float, "lower"),
        upper=optional(document["upper"], float, "upper"),
        notes=typed(document["notes"], dict, "notes"),
        model=model,
        passage=passage,
    )


def read_proof(value: Any, where: str) -> Proof:
    require_keys(value, where, *(field.name for field in fields(Proof)))
    return Proof(
        combination=typed(value["combination"], str, f"{where}.combination"),
        corner=optional(value["corner"], int, f"{where}.corner"),
        field=read_half(value["field"], KINDS["field"], f"{where}.field"),
        mechanism=read_half(value["mechanism"], KINDS["mechanism"], f"{where}.mechanism"),
        lower=optional(value["lower"], float, f"{where}.lower"),
        upper=optional(value["upper"], float, f"{where}.upper"),
    )


def read_half(value: Any, kinds: dict[str, type], where: str) -> Any:
    if value is None:
        return None
    parts = dict(typed(value, dict, where))
    kind = typed(parts.pop("kind", None), str, f"{where}.kind")
    if kind not in kinds:
        raise Damaged(f"{where}.kind is not one of {', '.join(kinds)}")
    return _record(parts, kinds[kind], where)


def _record(value: Any, record: type, where: str) -> Any:
    require_keys(value, where, *(field.name for field in fields(record)))
    parts = {}
    for name, part in value.items():
        if name in _PARTS.get(record, ()):
            parts[name] = read_half(typed(part, dict, f"{where}.{name}"), _PARTS[record][name], f"{where}.{name}")
        elif name == "mesh":
            parts[name] = _record(part, SlabMesh, f"{where}.mesh")
        elif name == "factor":
            parts[name] = typed(part, float, f"{where}.factor")
        else:
            parts[name] = read_array(part, _ELEMENTS.get(name, float), f"{where}.{name}")
    return record(**parts)


def read_array(value: Any, element: type, where: str) -> Any:
    require_keys(value, where, "shape", "values")
    shape = [typed(length, int, f"{where}.shape") for length in typed(value["shape"], list, f"{where}.shape")]
    values = typed(value["values"], list, f"{where}.values")
    wrong = Damaged(f"{where} holds a value that is not {_WORDS[element]}")
    if not set(map(type, values)) <= {element, int if element is float else element}:
        raise wrong
    try:
        array: Any = np.array(values, dtype=element)
    except OverflowError:
        raise wrong from None
    if not np.isfinite(array).all():
        raise wrong
    try:
        if min(shape, default=0) >= 0:
            return array.reshape(shape)
    except (ValueError, OverflowError):
        pass
    raise Damaged(f"{where} has {len(values)} values, which do not fill its shape")


def require_keys(value: Any, where: str, *keys: str) -> None:
    if missing := [key for key in keys if key not in typed(value, dict, where)]:
        raise Damaged(f"{where} lacks {missing[0]!r}")
    if unknown := [key for key in value if key not in keys]:
        raise Damaged(f"{where} has the unknown key {unknown[0]!r}")


def optional(value: Any, kind: type, where: str) -> Any:
    return None if value is None else typed(value, kind, where)


def typed(value: Any, kind: type, where: str) -> Any:
    if kind is float and type(value) is int and value.bit_length() < 1000:
        return float(value)
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise Damaged(f"{where} is not {_WORDS[kind]}")
    return value
