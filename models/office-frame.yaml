limitpy: 1
title: Four-storey office frame, two bays, frames at 6 m
units: {length: m, force: kN}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, unit_weight: 78.5}
sections:
  lower column: {shape: HEB 240, material: S355, interaction: en1993}
  upper column: {shape: HEB 200, material: S355, interaction: en1993}
  floor beam: {shape: IPE 360, material: S355}
  roof beam: {shape: IPE 300, material: S355}
nodes:
  A0: [0, 0]
  B0: [7.5, 0]
  C0: [13.5, 0]
  A1: [0, 4.5]
  B1: [7.5, 4.5]
  C1: [13.5, 4.5]
  A2: [0, 8]
  B2: [7.5, 8]
  C2: [13.5, 8]
  A3: [0, 11.5]
  B3: [7.5, 11.5]
  C3: [13.5, 11.5]
  A4: [0, 15]
  B4: [7.5, 15]
  C4: [13.5, 15]
members:
  A0-A1: {nodes: [A0, A1], section: lower column}
  B0-B1: {nodes: [B0, B1], section: lower column}
  C0-C1: {nodes: [C0, C1], section: lower column}
  A1-B1: {nodes: [A1, B1], section: floor beam}
  B1-C1: {nodes: [B1, C1], section: floor beam}
  A1-A2: {nodes: [A1, A2], section: lower column}
  B1-B2: {nodes: [B1, B2], section: lower column}
  C1-C2: {nodes: [C1, C2], section: lower column}
  A2-B2: {nodes: [A2, B2], section: floor beam}
  B2-C2: {nodes: [B2, C2], section: floor beam}
  A2-A3: {nodes: [A2, A3], section: upper column}
  B2-B3: {nodes: [B2, B3], section: upper column}
  C2-C3: {nodes: [C2, C3], section: upper column}
  A3-B3: {nodes: [A3, B3], section: floor beam}
  B3-C3: {nodes: [B3, C3], section: floor beam}
  A3-A4: {nodes: [A3, A4], section: upper column}
  B3-B4: {nodes: [B3, B4], section: upper column}
  C3-C4: {nodes: [C3, C4], section: upper column}
  A4-B4: {nodes: [A4, B4], section: roof beam}
  B4-C4: {nodes: [B4, C4], section: roof beam}
supports: {A0: fixed, B0: fixed, C0: fixed}
loads:
  dead:
    - {self_weight: 1}
    - {member: A1-B1, wy: -26}
    - {member: B1-C1, wy: -26}
    - {member: A2-B2, wy: -26}
    - {member: B2-C2, wy: -26}
    - {member: A3-B3, wy: -26}
    - {member: B3-C3, wy: -26}
    - {member: A4-B4, wy: -18}
    - {member: B4-C4, wy: -18}
  imposed:
    - {member: A1-B1, wy: -18}
    - {member: B1-C1, wy: -18}
    - {member: A2-B2, wy: -18}
    - {member: B2-C2, wy: -18}
    - {member: A3-B3, wy: -18}
    - {member: B3-C3, wy: -18}
    - {member: A4-B4, wy: -5}
    - {member: B4-C4, wy: -5}
  wind:
    - {node: A1, fx: 24}
    - {node: A2, fx: 23}
    - {node: A3, fx: 25}
    - {node: A4, fx: 13}
combinations:
  gravity: {scaled: {dead: 1.35, imposed: 1.5}}
  storm: {fixed: {dead: 1.35, imposed: 1.05}, scaled: {wind: [-1.5, 1.5]}}
