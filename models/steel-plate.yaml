limitpy: 1
title: Steel pit cover, 25 mm thick, under a wheel
units: {length: mm, force: N}
materials:
  S275: {fy: 265 MPa}  # reduced for a thickness above 16 mm
slabs:
  cover:
    outline: [[0, 0], [1200, 0], [1200, 800], [0, 800]]
    edges: simple
    strength: {criterion: von-mises, thickness: 25, material: S275}
loads:
  wheel:
    - {slab: cover, pressure: 0.625 MPa, over: [[400, 200], [800, 200], [800, 600], [400, 600]]}  # 100 kN
combinations:
  traffic: {scaled: {wheel: 1.35}}
