# A tall precast shed frame: slender concrete columns that creep, with a steel roof beam that does not.
# Run `limitpy second-order` on it.
limitpy: 1
title: Precast shed with slender columns
units: {length: m, force: kN}
materials:
  concrete: {fc: 23 MPa, E: 30 GPa, unit_weight: 25, creep: {alpha: 2.5, beta: 1, age: 28 days}}
  rebar: {fy: 435 MPa}
  steel: {fy: 355 MPa, E: 210 GPa, unit_weight: 78.5}
sections:
  column:
    shape: reinforced-concrete
    b: 400 mm
    h: 400 mm
    material: concrete
    steel: rebar
    EI: 32000   # cracked: half that of the gross section
    bars:
      - {at: [-0.15, -0.15], diameter: 25 mm}
      - {at: [0.15, -0.15], diameter: 25 mm}
      - {at: [-0.15, 0.15], diameter: 25 mm}
      - {at: [0.15, 0.15], diameter: 25 mm}
  roof: {shape: IPE 600, material: steel}
nodes: {A: [0, 0], B: [0, 8], C: [12, 8], D: [12, 0]}
members:
  left: {nodes: [A, B], section: column}
  roof: {nodes: [B, C], section: roof, hinges: [start, end]}
  right: {nodes: [D, C], section: column}
supports: {A: fixed, D: fixed}
loads:
  dead:
    - {self_weight: 1}
    - {member: roof, wy: -14}
    - {node: B, fy: -180}
    - {node: C, fy: -180}
  snow: [{member: roof, wy: -7}]
  wind: [{member: left, wx: 2.2}, {member: right, wx: 1.1}]
combinations:
  snow: {fixed: {dead: 1.35}, scaled: {snow: 1.5, wind: [-0.9, 0.9]}}
  storm: {fixed: {dead: 1.35}, scaled: {wind: 1.5, snow: 0.75}}
imperfections:
  lean: {sway: H/200}
  crooked: {bow: L/400, members: [left, right]}
creep:
  sustained: {dead: 1, snow: 0.2}
  duration: 50 years
