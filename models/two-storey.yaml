# A steel frame with concrete floors. Each floor is rigid in its plane, and so shares the wind among the columns.
limitpy: 1
title: Two-storey building
units: {length: m, force: kN}
materials:
  steel: {fy: 275 MPa, unit_weight: 78.5}
sections:
  column: {shape: HEB 180, material: steel}
  main: {shape: IPE 300, material: steel}
  edge: {shape: IPE 240, material: steel}
nodes:
  A1-0: [0, 0, 0]
  A2-0: [0, 5, 0]
  B1-0: [6, 0, 0]
  B2-0: [6, 5, 0]
  C1-0: [12, 0, 0]
  C2-0: [12, 5, 0]
  A1-1: [0, 0, 3.5]
  A2-1: [0, 5, 3.5]
  B1-1: [6, 0, 3.5]
  B2-1: [6, 5, 3.5]
  C1-1: [12, 0, 3.5]
  C2-1: [12, 5, 3.5]
  A1-2: [0, 0, 7]
  A2-2: [0, 5, 7]
  B1-2: [6, 0, 7]
  B2-2: [6, 5, 7]
  C1-2: [12, 0, 7]
  C2-2: [12, 5, 7]
members:
  column-A1-1: {nodes: [A1-0, A1-1], section: column}
  column-A2-1: {nodes: [A2-0, A2-1], section: column}
  column-B1-1: {nodes: [B1-0, B1-1], section: column}
  column-B2-1: {nodes: [B2-0, B2-1], section: column}
  column-C1-1: {nodes: [C1-0, C1-1], section: column}
  column-C2-1: {nodes: [C2-0, C2-1], section: column}
  beam-A1B1-1: {nodes: [A1-1, B1-1], section: edge}
  beam-B1C1-1: {nodes: [B1-1, C1-1], section: edge}
  beam-A2B2-1: {nodes: [A2-1, B2-1], section: edge}
  beam-B2C2-1: {nodes: [B2-1, C2-1], section: edge}
  beam-A1A2-1: {nodes: [A1-1, A2-1], section: edge}
  beam-B1B2-1: {nodes: [B1-1, B2-1], section: main}
  beam-C1C2-1: {nodes: [C1-1, C2-1], section: edge}
  column-A1-2: {nodes: [A1-1, A1-2], section: column}
  column-A2-2: {nodes: [A2-1, A2-2], section: column}
  column-B1-2: {nodes: [B1-1, B1-2], section: column}
  column-B2-2: {nodes: [B2-1, B2-2], section: column}
  column-C1-2: {nodes: [C1-1, C1-2], section: column}
  column-C2-2: {nodes: [C2-1, C2-2], section: column}
  beam-A1B1-2: {nodes: [A1-2, B1-2], section: edge}
  beam-B1C1-2: {nodes: [B1-2, C1-2], section: edge}
  beam-A2B2-2: {nodes: [A2-2, B2-2], section: edge}
  beam-B2C2-2: {nodes: [B2-2, C2-2], section: edge}
  beam-A1A2-2: {nodes: [A1-2, A2-2], section: edge}
  beam-B1B2-2: {nodes: [B1-2, B2-2], section: main}
  beam-C1C2-2: {nodes: [C1-2, C2-2], section: edge}
supports: {A1-0: fixed, A2-0: fixed, B1-0: fixed, B2-0: fixed, C1-0: fixed, C2-0: fixed}
slabs:
  floor:
    level: 3.5
    outline: [[0, 0], [12, 0], [12, 5], [0, 5]]
    strength: {m: 25, m_top: 25}
    weight: 4
  roof:
    level: 7
    outline: [[0, 0], [12, 0], [12, 5], [0, 5]]
    strength: {m: 18, m_top: 18}
    weight: 3.5
loads:
  dead:
    - {self_weight: 1}
    - {slab: floor, pressure: 1.5}
    - {slab: roof, pressure: 1}
  live:
    - {slab: floor, pressure: 4}
    - {slab: roof, pressure: 1}
  wind:
    - {node: B1-1, fy: 45}
    - {node: B1-2, fy: 25}
combinations:
  gravity: {fixed: {dead: 1.35}, scaled: {live: 1.5}}
  storm: {fixed: {dead: 1.35, live: 1.05}, scaled: {wind: 1.5}}
