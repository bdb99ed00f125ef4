limitpy: 1
title: Unbraced platform for plant, a space frame
units: {length: m, force: kN}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, unit_weight: 78.5}
sections:
  column: {shape: SHS 160x8, material: S355}
  beam: {shape: RHS 250x150x8, material: S355}
nodes:
  A0: [0, 0, 0]
  B0: [6, 0, 0]
  C0: [6, 4, 0]
  D0: [0, 4, 0]
  A1: [0, 0, 4]
  B1: [6, 0, 4]
  C1: [6, 4, 4]
  D1: [0, 4, 4]
members:
  A0-A1: {nodes: [A0, A1], section: column}
  B0-B1: {nodes: [B0, B1], section: column}
  C0-C1: {nodes: [C0, C1], section: column}
  D0-D1: {nodes: [D0, D1], section: column}
  A1-B1: {nodes: [A1, B1], section: beam}
  B1-C1: {nodes: [B1, C1], section: beam}
  C1-D1: {nodes: [C1, D1], section: beam}
  D1-A1: {nodes: [D1, A1], section: beam}
supports: {A0: fixed, B0: fixed, C0: fixed, D0: fixed}
loads:
  dead:
    - {self_weight: 1}
    - {member: A1-B1, wz: -6}
    - {member: C1-D1, wz: -6}
  plant:
    - {member: A1-B1, at: 2, fz: -70}
    - {member: C1-D1, at: 4, fz: -70}
  wind:
    - {node: A1, fx: 12, fy: 30}
    - {node: B1, fy: 14}
    - {node: D1, fx: 12}
combinations:
  operating: {scaled: {dead: 1.35, plant: 1.5, wind: 0.9}}
  storm: {fixed: {dead: 1.35, plant: 1.05}, scaled: {wind: 1.5}}
