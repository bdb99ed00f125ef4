limitpy: 1
title: Two-hinged roof arch of 40 m, ribs at 6 m
units: {length: m, force: kN}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:
  rib: {shape: box, b: 300 mm, h: 400 mm, t: 10 mm, material: S355}
nodes: {A: [0, 0], B: [40, 0]}
arches:
  rib: {nodes: [A, B], section: rib, rise: 8, shape: circle, segments: 24}
supports: {A: pinned, B: pinned}
loads:
  dead: [{self_weight: 1}, {member: rib, wy: -3}]
  snow: [{member: rib, wy: -6, axes: projected}]
  drift: [{member: rib, wy: [0, -9], from: 20, axes: projected}]
combinations:
  snow: {scaled: {dead: 1.35, snow: 1.5}}
  drift: {scaled: {dead: 1.35, drift: 1.5}}
stability: {columns: en1993}
