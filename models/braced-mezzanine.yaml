limitpy: 1
title: Braced two-storey mezzanine, frames at 5 m
units: {length: m, force: kN}
stability: {columns: en1993}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:
  column: {shape: HEA 160, material: S355}
  beam: {shape: IPE 360, material: S355}
  brace: {shape: CHS 114.3x5, material: S355}
nodes:
  A0: [0, 0]
  B0: [6, 0]
  C0: [12, 0]
  A1: [0, 4]
  B1: [6, 4]
  C1: [12, 4]
  A2: [0, 7.5]
  B2: [6, 7.5]
  C2: [12, 7.5]
members:
  A0-A1: {nodes: [A0, A1], section: column}
  B0-B1: {nodes: [B0, B1], section: column}
  C0-C1: {nodes: [C0, C1], section: column}
  A1-A2: {nodes: [A1, A2], section: column}
  B1-B2: {nodes: [B1, B2], section: column}
  C1-C2: {nodes: [C1, C2], section: column}
  # The deck holds the lower beams all along. The upper ones have joists every 2 m.
  A1-B1: {nodes: [A1, B1], section: beam, hinges: both, buckling_length: {weak: 0, lateral: 0}}
  B1-C1: {nodes: [B1, C1], section: beam, hinges: both, buckling_length: {weak: 0, lateral: 0}}
  A2-B2: {nodes: [A2, B2], section: beam, hinges: both, buckling_length: {weak: 2, lateral: 2}}
  B2-C2: {nodes: [B2, C2], section: beam, hinges: both, buckling_length: {weak: 2, lateral: 2}}
  A0-B1: {nodes: [A0, B1], section: brace, type: bar}
  A1-B2: {nodes: [A1, B2], section: brace, type: bar}
supports: {A0: pinned, B0: pinned, C0: pinned}
loads:
  dead:
    - {self_weight: 1}
    - {member: A1-B1, wy: -10}
    - {member: B1-C1, wy: -10}
    - {member: A2-B2, wy: -5}
    - {member: B2-C2, wy: -5}
  storage:
    - {member: A1-B1, wy: -20}
    - {member: B1-C1, wy: -20}
    - {member: A2-B2, wy: -15}
    - {member: B2-C2, wy: -15}
  wind:
    - {node: A1, fx: 22}
    - {node: A2, fx: 12}
combinations:
  storage: {scaled: {dead: 1.35, storage: 1.5, wind: [-0.9, 0.9]}}
  storm: {fixed: {dead: 1.35, storage: 1.05}, scaled: {wind: [-1.5, 1.5]}}
