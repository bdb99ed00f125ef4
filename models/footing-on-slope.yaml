# A strip footing near the crest of a slope, over a layer of soft clay. One metre of its length is modelled.
limitpy: 1
title: Strip footing near a slope
units: {length: m, force: kN}
walls:
  ground:
    outline: [[0, 0], [24, 0], [24, 3], [17, 3], [11, 7], [0, 7]]
    thickness: 1
    plane: strain
    unit_weight: 19
    strength: {criterion: mohr-coulomb, c: 15 kPa, phi: 25}
    zones:
      - outline: [[0, 0], [24, 0], [24, 2], [0, 2]]
        unit_weight: 17
        strength: {criterion: mohr-coulomb, c: 45 kPa, phi: 0}
    supports:
      - {name: rock, along: [[0, 0], [24, 0]], fix: [ux, uy]}
      - {name: left, along: [[0, 0], [0, 7]], fix: [ux]}
      - {name: right, along: [[24, 0], [24, 3]], fix: [ux]}
loads:
  soil: [{self_weight: 1}]
  footing: [{wall: ground, along: [[7.5, 7], [9.5, 7]], wy: -150}]
combinations:
  bearing: {fixed: {soil: 1}, scaled: {footing: 1}}
