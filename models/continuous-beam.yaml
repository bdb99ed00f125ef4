limitpy: 1
title: Concrete beam over three spans, with pattern loading
units: {length: m, force: kN}
sections:
  end span: {Mp: 240, Mp_neg: 280, Vp: 330}
  inner span: {Mp: 220, Mp_neg: 280, Vp: 330}
nodes: {A: [0, 0], B: [7, 0], C: [15.5, 0], D: [22.5, 0]}
members:
  AB: {nodes: [A, B], section: end span}
  BC: {nodes: [B, C], section: inner span}
  CD: {nodes: [C, D], section: end span}
supports: {A: pinned, B: roller, C: roller, D: roller}
loads:
  dead: [{member: AB, wy: -20}, {member: BC, wy: -20}, {member: CD, wy: -20}]
  left: [{member: AB, wy: -12}]
  middle: [{member: BC, wy: -12}]
  right: [{member: CD, wy: -12}, {member: CD, at: 3, fy: -25}]
combinations:
  # Each span is loaded or not, whichever is worst.
  patterns:
    fixed: {dead: 1.35}
    scaled: {left: [0, 1.5], middle: [0, 1.5], right: [0, 1.5]}
