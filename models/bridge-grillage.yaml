limitpy: 1
title: Grillage of a concrete bridge deck, 12 m span
units: {length: m, force: kN}
sections:
  girder: {Mp: 1500, Mp_neg: 400, Tp: 120, interaction: elliptic}
  cross beam: {Mp: 320, Tp: 60, interaction: elliptic}
nodes:
  A0: [0, 0, 0]
  A1: [4, 0, 0]
  A2: [8, 0, 0]
  A3: [12, 0, 0]
  B0: [0, 2.5, 0]
  B1: [4, 2.5, 0]
  B2: [8, 2.5, 0]
  B3: [12, 2.5, 0]
  C0: [0, 5, 0]
  C1: [4, 5, 0]
  C2: [8, 5, 0]
  C3: [12, 5, 0]
members:
  A0-A1: {nodes: [A0, A1], section: girder}
  A1-A2: {nodes: [A1, A2], section: girder}
  A2-A3: {nodes: [A2, A3], section: girder}
  B0-B1: {nodes: [B0, B1], section: girder}
  B1-B2: {nodes: [B1, B2], section: girder}
  B2-B3: {nodes: [B2, B3], section: girder}
  C0-C1: {nodes: [C0, C1], section: girder}
  C1-C2: {nodes: [C1, C2], section: girder}
  C2-C3: {nodes: [C2, C3], section: girder}
  A0-B0: {nodes: [A0, B0], section: cross beam}
  B0-C0: {nodes: [B0, C0], section: cross beam}
  A1-B1: {nodes: [A1, B1], section: cross beam}
  B1-C1: {nodes: [B1, C1], section: cross beam}
  A2-B2: {nodes: [A2, B2], section: cross beam}
  B2-C2: {nodes: [B2, C2], section: cross beam}
  A3-B3: {nodes: [A3, B3], section: cross beam}
  B3-C3: {nodes: [B3, C3], section: cross beam}
supports: {A0: pinned, B0: pinned, C0: pinned, A3: roller, B3: roller, C3: roller}
loads:
  dead:
    - {member: A0-A1, wz: -24}
    - {member: A1-A2, wz: -24}
    - {member: A2-A3, wz: -24}
    - {member: B0-B1, wz: -24}
    - {member: B1-B2, wz: -24}
    - {member: B2-B3, wz: -24}
    - {member: C0-C1, wz: -24}
    - {member: C1-C2, wz: -24}
    - {member: C2-C3, wz: -24}
  lorry:
    - {member: A1-A2, at: 1.4, fz: -150}
    - {member: A1-A2, at: 2.6, fz: -150}
    - {member: B1-B2, at: 1.4, fz: -100}
    - {member: B1-B2, at: 2.6, fz: -100}
combinations:
  lorry at the edge: {fixed: {dead: 1.35}, scaled: {lorry: 1.35}}
