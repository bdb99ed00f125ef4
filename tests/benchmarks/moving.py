"""What the whole passage of a five-axle lorry costs, beside one position of it."""

import time

import limitpy as lp
from tests.moving.bridges import beam

LORRY = [(0, 0.6), (3.2, 1.1), (8.4, 0.8), (9.7, 0.8), (11, 0.8)]


def figures() -> dict[str, float]:
    model, found = beam([14, 20, 24, 20, 14], LORRY, {"Me": 0.87}), {}
    found["legs"] = len(model.route("truck").legs)
    for name, analysis in (("collapse", lp.collapse), ("shakedown", lp.shakedown)):
        started = time.process_time()
        result = analysis(model)
        found |= {f"{name} seconds": time.process_time() - started, f"{name} gap": result.gap}
        if name == "collapse":
            found["positions solved"], started = result.certificate.notes["solves"], time.process_time()
            lp.collapse(result.model)
            found["times one position"] = found["collapse seconds"] / (time.process_time() - started)
    return found


if __name__ == "__main__":
    for name, value in figures().items():
        print(f"{name}: {value:.3g}")
