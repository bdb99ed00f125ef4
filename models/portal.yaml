limitpy: 1
title: Warehouse portal, 24 m span, frames at 6 m
units: {length: m, force: kN}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, unit_weight: 78.5}
sections:
  column: {shape: IPE 500, material: S355}
  rafter: {shape: IPE 450, material: S355}
nodes: {A: [0, 0], B: [0, 6.5], C: [12, 8], D: [24, 6.5], E: [24, 0]}
members:
  AB: {nodes: [A, B], section: column}
  BC: {nodes: [B, C], section: rafter}
  CD: {nodes: [C, D], section: rafter}
  DE: {nodes: [D, E], section: column}
supports: {A: pinned, E: pinned}
loads:
  dead:
    - {self_weight: 1}
    - {member: BC, wy: -2.7}
    - {member: CD, wy: -2.7}
  snow:
    - {member: BC, wy: -4.8, axes: projected}
    - {member: CD, wy: -4.8, axes: projected}
  # The equivalent horizontal force for a frame that is out of plumb: 1/200 of the factored weight on the columns.
  lean:
    - {node: B, fx: 0.75}
    - {node: D, fx: 0.75}
  wind:
    - {member: AB, wx: 3.4}
    - {member: DE, wx: 1.6}
    - {member: BC, wy: 2.4, axes: local}
    - {member: CD, wy: 1.5, axes: local}
combinations:
  snow: {scaled: {dead: 1.35, snow: 1.5, lean: 1}}
  snow and wind: {scaled: {dead: 1.35, snow: 1.5, lean: 1, wind: 0.9}}
  # Dead load resists the uplift, so it must not grow with the wind.
  uplift: {fixed: {dead: 1}, scaled: {wind: 1.5}}
