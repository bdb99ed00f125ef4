"""A design chart: the plastic moment that a portal frame needs at each span, for two heights of its eaves."""

import limitpy as lp


def portal(span, height, Mp):
    return lp.Model(
        sections={"frame": {"Mp": Mp}},
        nodes={"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]},
        members={name: {"nodes": list(name), "section": "frame"} for name in ("AB", "BC", "CD")},
        supports={"A": "pinned", "D": "pinned"},
        loads={"roof": [{"member": "BC", "wy": -12}], "wind": [{"node": "B", "fx": 3 * height}]},
    )


# Each row searches for the least Mp whose lower bound reaches the target. Run it again, and it resumes from the file.
study = lp.study(
    portal,
    vary={"height": [4, 6], "span": "10 to 20 by 10"},
    find={"Mp": "50 to 1000"},
    target=1.5,
    out="portals.csv",
)
for row in study:
    print(f"Span {row['span']} m, eaves at {row['height']} m: Mp = {row['Mp']} kNm")
study.plot("portals.png")
