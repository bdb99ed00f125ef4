"""Build a slab in Python, watch its bracket close, draw it, save the proof and check it again."""

import limitpy as lp

model = lp.Model(
    title="Balcony, held on two sides and by a corner column",
    units={"length": "m", "force": "kN"},
    slabs={
        "balcony": {
            "outline": [[0, 0], [6, 0], [6, 4], [0, 4]],
            "edges": ["clamped", "free", "free", "simple"],
            "strength": {"m": 22, "m_top": 30},
            "supports": [{"at": [6, 4]}],
        }
    },
    loads={"floor": [{"slab": "balcony", "pressure": "12 kPa"}]},
)

result = lp.collapse(model, gap=0.03, progress=lambda state: print(f"{state.size} triangles: gap {state.gap:.1%}"))
print(f"The collapse factor lies between {result.lower} and {result.upper}.")

result.plot("slab.png")
result.save("slab.result")
print("Verified:", lp.verify("slab.result").ok)
