# A concrete wall that spans between two columns and carries a third, with a door in it.
# fc is the effective strength of cracked concrete. ftx and fty are the bars' yield force over the concrete's area.
limitpy: 1
title: Transfer wall with a door
units: {length: m, force: kN}
walls:
  wall:
    outline: [[0, 0], [7.5, 0], [7.5, 4.2], [0, 4.2]]
    holes: [[[1.2, 0.6], [2.2, 0.6], [2.2, 2.7], [1.2, 2.7]]]
    thickness: 300 mm
    unit_weight: 25
    strength: {criterion: concrete, fc: 12 MPa, ftx: 1.6 MPa, fty: 1.6 MPa}
    zones:
      - outline: [[0, 0], [7.5, 0], [7.5, 0.3], [0, 0.3]]
        strength: {criterion: concrete, fc: 12 MPa, ftx: 9.5 MPa, fty: 1.6 MPa}
    supports:
      - {name: left, along: [[0, 0], [0.6, 0]], fix: [ux, uy]}
      - {name: right, along: [[6.9, 0], [7.5, 0]], fix: [uy]}
loads:
  dead:
    - {self_weight: 1}
    - {wall: wall, along: [[0, 4.2], [7.5, 4.2]], wy: -35}
  column:
    - {wall: wall, along: [[4.2, 4.2], [5.0, 4.2]], wy: -1500}
combinations:
  ultimate: {fixed: {dead: 1.35}, scaled: {column: 1}}
