"""Build a portal frame in Python, bracket its collapse factor, draw it, save the proof and check it again."""

import limitpy as lp

model = lp.Model(
    title="Portal frame",
    units={"length": "m", "force": "kN"},
    materials={"S355": {"fy": "355 MPa"}},
    sections={
        "column": {"shape": "HEB 180", "material": "S355"},
        "beam": {"shape": "IPE 300", "material": "S355"},
    },
    nodes={"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
    members={
        "AB": {"nodes": ["A", "B"], "section": "column"},
        "BC": {"nodes": ["B", "C"], "section": "beam"},
        "CD": {"nodes": ["C", "D"], "section": "column"},
    },
    supports={"A": "fixed", "D": "fixed"},
    loads={"floor": [{"member": "BC", "wy": -25}], "wind": [{"node": "B", "fx": 45}]},
    combinations={"storm": {"fixed": {"floor": 1.35}, "scaled": {"wind": 1.5}}},
)

result = lp.collapse(model)
print(f"The factor on the wind lies between {result.lower} and {result.upper}.")
for hinge in result.mechanism.hinges:
    print(f"A hinge forms in {hinge.member}, {hinge.position:.2f} m from its first node.")

result.plot("frame.png")
result.save("frame.result")
print("Verified:", lp.verify("frame.result").ok)
