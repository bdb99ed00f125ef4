# Wind and hoist vary independently. The safe domain of the two is an octagon.
limitpy: 1
title: Portal with fixed feet
units: {length: m, force: kN}
sections:
  steel: {Mp: 100}
nodes: {A: [0, 0], B: [0, 4], C: [8, 4], D: [8, 0]}
members:
  AB: {nodes: [A, B], section: steel}
  BC: {nodes: [B, C], section: steel}
  CD: {nodes: [C, D], section: steel}
supports: {A: fixed, D: fixed}
loads:
  wind: [{node: B, fx: 25}]
  hoist: [{member: BC, at: 4, fy: -25}]
