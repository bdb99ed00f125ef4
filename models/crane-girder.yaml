limitpy: 1
title: Crane runway girder over three bays
units: {length: m, force: kN}
materials:
  steel: {fy: 355 MPa, E: 210 GPa, unit_weight: 78.5}
sections:
  girder: {shape: HEB 320, material: steel}
nodes: {A: [0, 0], B: [7.5, 0], C: [15, 0], D: [21, 0]}
members:
  AB: {nodes: [A, B], section: girder}
  BC: {nodes: [B, C], section: girder}
  CD: {nodes: [C, D], section: girder}
supports: {A: pinned, B: roller, C: roller, D: roller}
loads:
  dead:
    - self_weight: 1
    - {member: AB, wy: -0.6}   # rail and walkway
    - {member: BC, wy: -0.6}
    - {member: CD, wy: -0.6}
moving:
  crane:                       # the wheels of one end carriage, with their dynamic factor
    path: [AB, BC, CD]
    axles: [{fy: -185}, {behind: 3.2, fy: -160}]
    direction: forward         # it runs to and fro, but never turns round
    ends: stops
combinations:
  ULS: {fixed: {dead: 1.35}, scaled: {crane: [0, 1.35]}}
