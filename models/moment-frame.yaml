# One of the moment frames of an office. The earthquake is the design base shear, shared out by height.
limitpy: 1
title: Three-storey moment frame
units: {length: m, force: kN}
materials:
  steel: {fy: 355 MPa, E: 210 GPa}
sections:
  column: {shape: HEB 260, material: steel, rotation_capacity: 0.03 rad}
  beam: {shape: IPE 360, material: steel, rotation_capacity: 0.035 rad}
nodes:
  A0: [0, 0]
  B0: [7, 0]
  C0: [14, 0]
  A1: [0, 4.5]
  B1: [7, 4.5]
  C1: [14, 4.5]
  A2: [0, 8]
  B2: [7, 8]
  C2: [14, 8]
  A3: [0, 11.5]
  B3: [7, 11.5]
  C3: [14, 11.5]
members:
  A1: {nodes: [A0, A1], section: column}
  B1: {nodes: [B0, B1], section: column}
  C1: {nodes: [C0, C1], section: column}
  AB1: {nodes: [A1, B1], section: beam}
  BC1: {nodes: [B1, C1], section: beam}
  A2: {nodes: [A1, A2], section: column}
  B2: {nodes: [B1, B2], section: column}
  C2: {nodes: [C1, C2], section: column}
  AB2: {nodes: [A2, B2], section: beam}
  BC2: {nodes: [B2, C2], section: beam}
  A3: {nodes: [A2, A3], section: column}
  B3: {nodes: [B2, B3], section: column}
  C3: {nodes: [C2, C3], section: column}
  AB3: {nodes: [A3, B3], section: beam}
  BC3: {nodes: [B3, C3], section: beam}
supports: {A0: fixed, B0: fixed, C0: fixed}
loads:
  gravity:
    - {member: AB1, wy: -30}
    - {member: BC1, wy: -30}
    - {member: AB2, wy: -30}
    - {member: BC2, wy: -30}
    - {member: AB3, wy: -22}
    - {member: BC3, wy: -22}
  earthquake:
    - {node: A1, fx: 45}
    - {node: A2, fx: 80}
    - {node: A3, fx: 95}
combinations:
  seismic: {fixed: {gravity: 1}, scaled: {earthquake: 1}}
