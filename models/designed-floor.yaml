# A floor whose bars are to be found: `limitpy design models/designed-floor.yaml --out floor.yaml`.
# fc and fy are design strengths. Each zone, and the rest of the slab, gets four layers of constant bars.
# The bars and capacities below are a first guess, which `collapse` analyses and `design` replaces.
limitpy: 1
title: Floor on three walls and a column, to be reinforced
units: {length: m, force: kN}
materials:
  concrete: {fc: 17 MPa, unit_weight: 25}
  rebar: {fy: 435 MPa}
slabs:
  floor:
    outline: [[0, 0], [10, 0], [10, 7], [0, 7]]
    edges: [free, simple, simple, clamped]
    strength:
      thickness: 220 mm
      material: concrete
      cover: 25 mm
      steel: rebar
      bars: {bottom: {diameter: 12 mm, spacing: 200 mm}, top: {diameter: 10 mm, spacing: 250 mm}}
    supports: [{name: column, at: [5.5, 1]}]
    zones:
      - {outline: [[4, 0], [7, 0], [7, 2.5], [4, 2.5]], strength: {m: 40, m_top: 80}}  # over the column
      - {outline: [[0, 0], [1.5, 0], [1.5, 7], [0, 7]], strength: {m: 40, m_top: 80}}  # along the clamped edge
loads:
  dead: [{self_weight: 1}, {slab: floor, pressure: 1.5 kPa}]
  imposed: [{slab: floor, pressure: 3 kPa}]
  facade: [{slab: floor, along: [[0, 0], [10, 0]], w: 5 kN/m}]
combinations:
  ultimate: {scaled: {dead: 1.35, facade: 1.35, imposed: 1.5}}
design:
  slabs:
    floor: {by: zones, min_ratio: {m: 0.0013, m_top: 0.0005}, diameter: 12 mm}
