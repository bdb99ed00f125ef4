"""The collapse factor of a steel portal frame, for each of its load combinations."""

from pathlib import Path

import limitpy as lp

model = lp.load(Path(__file__).parent.parent / "models" / "portal.yaml")
for name in model.combinations:
    result = lp.collapse(model, combination=name)
    print(f"{name}: collapses at about {result.lower:.3f} times the scaled loads")
