# Bree's problem: a slice through a steel tube's wall, under a steady pull and a heat flux that comes and goes.
# At a factor of 1 each case alone just reaches the yield stress, so the axes are Bree's X and Y:
#   limitpy domain models/bree-strip.yaml --vary steady cycles --quadrants 1
limitpy: 1
title: Bree's strip
units: {length: mm, force: N}
materials:
  steel: {E: 200 GPa, nu: 0.3, alpha: 1.0e-5}
walls:
  strip:
    outline: [[0, 0], [10, 0], [10, 20], [0, 20]]
    thickness: 1
    material: steel
    strength: {criterion: von-mises, fy: 200 MPa}
    supports: [{along: [[0, 0], [0, 20]], fix: [ux]}]
sections:
  plane: {EA: 0.004, EI: 1.6e11, Np: 0.004}   # keeps the end square, and lets it stretch across
nodes: {A: [10, 0], B: [10, 20]}
members:
  AB: {nodes: [A, B], section: plane}
supports: {A: [uy, rz]}
loads:
  pull: [{node: A, fx: 4000}]
  heat: [{wall: strip, gradient: [0, 10], origin: [0, 10]}]   # 100 degrees up and down at the faces
