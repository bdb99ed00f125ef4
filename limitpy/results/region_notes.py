"""What a shakedown result notes about its elastic field. Notes may come from any file, so each value is checked."""

from __future__ import annotations

from typing import Any

from limitpy.results.notes import Notes
from limitpy.verify.findings import is_number


def elastic_notes(notes: Notes) -> dict[str, Any] | None:
    if (error := notes.number("error")) is None:
        return None
    rounds = [Notes(each) for each in notes.get("rounds", list) or () if isinstance(each, dict)]
    places = [Notes(each) for each in notes.get("singular", list) or () if isinstance(each, dict)]
    points = [(place.get("part", str), place.get("point", list) or []) for place in places]
    return {
        "error": error,
        "rounds": [
            {"triangles": each.get("triangles", int), "energy": each.number("energy"), "peak": each.number("peak")}
            for each in rounds
        ],
        "averaging": notes.number("averaging"),
        "singular": [
            {"part": part, "point": list(at)} for part, at in points if len(at) == 2 and all(map(is_number, at))
        ],
    }
