limitpy: 1
title: Two-storey frame under pattern loading and reversing wind
units: {length: m, force: kN}
materials:
  steel: {fy: 355 MPa, E: 210 GPa}
sections:
  column: {shape: HEB 220, material: steel}
  beam: {shape: IPE 330, material: steel}
nodes:
  A0: [0, 0]
  B0: [7, 0]
  C0: [13, 0]
  A1: [0, 4]
  B1: [7, 4]
  C1: [13, 4]
  A2: [0, 7.5]
  B2: [7, 7.5]
  C2: [13, 7.5]
members:
  A01: {nodes: [A0, A1], section: column}
  B01: {nodes: [B0, B1], section: column}
  C01: {nodes: [C0, C1], section: column}
  A12: {nodes: [A1, A2], section: column}
  B12: {nodes: [B1, B2], section: column}
  C12: {nodes: [C1, C2], section: column}
  AB1: {nodes: [A1, B1], section: beam}
  BC1: {nodes: [B1, C1], section: beam}
  AB2: {nodes: [A2, B2], section: beam}
  BC2: {nodes: [B2, C2], section: beam}
supports: {A0: fixed, B0: fixed, C0: fixed}
loads:
  dead:
    - {member: AB1, wy: -22}
    - {member: BC1, wy: -22}
    - {member: AB2, wy: -16}
    - {member: BC2, wy: -16}
  live:
    - {member: AB1, wy: -24}
    - {member: BC1, wy: -24}
  wind:
    - {node: A1, fx: 35}
    - {node: A2, fx: 20}
combinations:
  service: {fixed: {dead: 1.35}, scaled: {live: [0, 1], wind: [-1, 1]}, by_span: [live]}
