limitpy: 1
title: Two-storey workshop frame, to be designed from the catalogue
units: {length: m, force: kN}
materials:
  S355: {fy: 355 MPa, E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:  # a first guess, which `collapse` analyses as it stands
  column: {shape: HEB 300, material: S355, interaction: linear}
  floor: {shape: IPE 450, material: S355, interaction: linear}
  roof: {shape: IPE 360, material: S355, interaction: linear}
nodes:
  A0: [0, 0]
  A1: [0, 4.5]
  A2: [0, 8]
  B0: [8, 0]
  B1: [8, 4.5]
  B2: [8, 8]
members:
  A01: {nodes: [A0, A1], section: column}
  A12: {nodes: [A1, A2], section: column}
  B01: {nodes: [B0, B1], section: column}
  B12: {nodes: [B1, B2], section: column}
  floor: {nodes: [A1, B1], section: floor}
  roof: {nodes: [A2, B2], section: roof}
supports: {A0: fixed, B0: fixed}
loads:
  dead: [{self_weight: 1}, {member: floor, wy: -22}, {member: roof, wy: -9}]
  live: [{member: floor, wy: -24}, {member: roof, wy: -5}]
  wind: [{node: A1, fx: 28}, {node: A2, fx: 14}]
combinations:
  gravity: {scaled: {dead: 1.35, live: 1.5}}
  storm: {scaled: {dead: 1.35, live: 1.05, wind: [-1.5, 1.5]}}
design:
  sections:
    column: {catalogue: [HEB 160, HEB 180, HEB 200, HEB 220, HEB 240, HEB 260]}
    floor: {catalogue: IPE}
    roof: {catalogue: IPE}
  strong_columns: 1.3
