limitpy: 1
title: Floor panel, 8 m by 5 m, continuous over one long edge
units: {length: m, force: kN}
slabs:
  floor:
    outline: [[0, 0], [8, 0], [8, 5], [0, 5]]
    edges: [clamped, simple, simple, simple]
    strength: {m: 20 kNm/m, m_top: 25 kNm/m}
loads:
  dead: [{slab: floor, pressure: 6 kPa}]
  imposed: [{slab: floor, pressure: 4 kPa}]
combinations:
  ultimate: {scaled: {dead: 1.35, imposed: 1.5}}
patterns:
  roof:  # limitpy collapse models/yield-line-pattern.yaml --pattern roof
    parameters:
      a: {start: 2, range: [0.5, 3.9]}  # from each short edge to the ridge
      b: {start: 2.5, range: [1, 4.5]}  # from the clamped edge to the ridge
    points: {E: [a, b], F: [8 - a, b]}
    lines:
      - [[0, 0], E, [0, 5]]
      - [[8, 0], F, [8, 5]]
      - [E, F]
