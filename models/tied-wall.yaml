# A concrete transfer wall with a window spans between two columns, which run up its ends. A band of bars along its
# underside, anchored in the columns, ties the arch. The bars' weight is in that of the wall.
limitpy: 1
title: Transfer wall on columns
units: {length: m, force: kN}
sections:
  column: {Mp: 220, Np: 3200, interaction: parabolic, weight: 3}
  tie: {Np: 350, weight: 0}
nodes:
  A: [0, 0]
  B: [0, 3]
  C: [0, 6]
  D: [8, 0]
  E: [8, 3]
  F: [8, 6]
members:
  left: {nodes: [A, B], section: column}
  left-edge: {nodes: [B, C], section: column}
  right: {nodes: [D, E], section: column}
  right-edge: {nodes: [E, F], section: column}
  tie: {nodes: [B, E], section: tie, type: bar}
supports: {A: fixed, D: fixed}
walls:
  wall:
    outline: [[0, 3], [8, 3], [8, 6], [0, 6]]
    holes: [[[3.2, 4], [4.8, 4], [4.8, 5.2], [3.2, 5.2]]]
    thickness: 0.2
    unit_weight: 25
    strength: {criterion: concrete, fc: 11 MPa, ftx: 0.9 MPa, fty: 0.9 MPa}
loads:
  dead:
    - {self_weight: 1}
    - {wall: wall, along: [[0, 6], [8, 6]], wy: -70}
  live: [{wall: wall, along: [[0, 6], [8, 6]], wy: -50}]
combinations:
  gravity: {fixed: {dead: 1.35}, scaled: {live: 1.5}}
