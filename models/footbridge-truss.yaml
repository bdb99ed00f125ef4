limitpy: 1
title: Pratt truss of a footbridge, 24 m span
units: {length: m, force: kN}
sections:
  # Collapse analysis does not check buckling, so Nc is each bar's buckling resistance.
  top chord: {Np: 950, Nc: 520}
  bottom chord: {Np: 660, Nc: 310}
  post: {Np: 360, Nc: 170}
  diagonal: {Np: 360, Nc: 70}
  counter: {Np: 110}
nodes:
  L0: [0, 0]
  L1: [4, 0]
  L2: [8, 0]
  L3: [12, 0]
  L4: [16, 0]
  L5: [20, 0]
  L6: [24, 0]
  U1: [4, 3]
  U2: [8, 3]
  U3: [12, 3]
  U4: [16, 3]
  U5: [20, 3]
members:
  L0-L1: {nodes: [L0, L1], section: bottom chord, type: bar}
  L1-L2: {nodes: [L1, L2], section: bottom chord, type: bar}
  L2-L3: {nodes: [L2, L3], section: bottom chord, type: bar}
  L3-L4: {nodes: [L3, L4], section: bottom chord, type: bar}
  L4-L5: {nodes: [L4, L5], section: bottom chord, type: bar}
  L5-L6: {nodes: [L5, L6], section: bottom chord, type: bar}
  L0-U1: {nodes: [L0, U1], section: top chord, type: bar}
  U1-U2: {nodes: [U1, U2], section: top chord, type: bar}
  U2-U3: {nodes: [U2, U3], section: top chord, type: bar}
  U3-U4: {nodes: [U3, U4], section: top chord, type: bar}
  U4-U5: {nodes: [U4, U5], section: top chord, type: bar}
  U5-L6: {nodes: [U5, L6], section: top chord, type: bar}
  L1-U1: {nodes: [L1, U1], section: post, type: bar}
  L2-U2: {nodes: [L2, U2], section: post, type: bar}
  L3-U3: {nodes: [L3, U3], section: post, type: bar}
  L4-U4: {nodes: [L4, U4], section: post, type: bar}
  L5-U5: {nodes: [L5, U5], section: post, type: bar}
  U1-L2: {nodes: [U1, L2], section: diagonal, type: bar}
  U4-L3: {nodes: [U4, L3], section: diagonal, type: bar}
  U2-L3: {nodes: [U2, L3], section: diagonal, type: bar}
  U5-L4: {nodes: [U5, L4], section: diagonal, type: bar}
  L2-U3: {nodes: [L2, U3], section: counter, type: cable}
  L4-U3: {nodes: [L4, U3], section: counter, type: cable}
supports: {L0: pinned, L6: roller}
loads:
  dead:
    - {node: L1, fy: -22}
    - {node: L2, fy: -22}
    - {node: L3, fy: -22}
    - {node: L4, fy: -22}
    - {node: L5, fy: -22}
  crowd left:
    - {node: L1, fy: -30}
    - {node: L2, fy: -30}
    - {node: L3, fy: -15}
  crowd right:
    - {node: L3, fy: -15}
    - {node: L4, fy: -30}
    - {node: L5, fy: -30}
combinations:
  crowd: {fixed: {dead: 1.35}, scaled: {crowd left: [0, 1.35], crowd right: [0, 1.35]}}
