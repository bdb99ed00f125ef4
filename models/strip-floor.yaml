limitpy: 1
title: Floor with a stair opening and a free edge, to be designed by strips
units: {length: m, force: kN}
materials:
  concrete: {fc: 17 MPa, unit_weight: 25}  # design strengths
  rebar: {fy: 435 MPa}
slabs:
  floor:
    outline: [[0, 0], [8, 0], [8, 6], [0, 6]]
    holes: [[[4.5, 2], [6.5, 2], [6.5, 3.5], [4.5, 3.5]]]
    edges: [simple, simple, free, clamped]
    strength:
      thickness: 220 mm
      cover: 25 mm
      material: concrete
      steel: rebar
      # One mesh everywhere, for `collapse` to compare with. `strips` replaces it.
      bars: {bottom: {diameter: 12 mm, spacing: 150 mm}, top: {diameter: 12 mm, spacing: 150 mm}}
    strips: {ratios: 2}
loads:
  dead: [{self_weight: 1}, {slab: floor, pressure: 1.5 kPa}, {slab: floor, along: [[0, 6], [8, 6]], w: 3 kN/m}]
  imposed: [{slab: floor, pressure: 3 kPa}]
combinations:
  ultimate: {scaled: {dead: 1.35, imposed: 1.5}}
