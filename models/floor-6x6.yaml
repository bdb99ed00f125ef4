limitpy: 1
title: "Flat slab of 6 × 6 bays on columns, with a core and two risers"
units: {length: m, force: kN}
slabs:
  floor:
    outline: [[-0.6, -0.6], [45.6, -0.6], [45.6, 45.6], [-0.6, 45.6]]
    strength: {m: 85, m_top: 150}
    holes:
      - [[19.5, 19], [25.5, 19], [25.5, 26], [19.5, 26]]
      - [[1.5, 2.5], [3, 2.5], [3, 5.5], [1.5, 5.5]]
      - [[42, 42.5], [44, 42.5], [44, 43.5], [42, 43.5]]
    supports:
      - {name: core, along: [[19.5, 19], [25.5, 19], [25.5, 26], [19.5, 26], [19.5, 19]]}
      - {name: A1, at: [0, 0]}
      - {name: A2, at: [0, 7.5]}
      - {name: A3, at: [0, 15]}
      - {name: A4, at: [0, 22.5]}
      - {name: A5, at: [0, 30]}
      - {name: A6, at: [0, 37.5]}
      - {name: A7, at: [0, 45]}
      - {name: B1, at: [7.5, 0]}
      - {name: B2, at: [7.5, 7.5]}
      - {name: B3, at: [7.5, 15]}
      - {name: B4, at: [7.5, 22.5]}
      - {name: B5, at: [7.5, 30]}
      - {name: B6, at: [7.5, 37.5]}
      - {name: B7, at: [7.5, 45]}
      - {name: C1, at: [15, 0]}
      - {name: C2, at: [15, 7.5]}
      - {name: C3, at: [15, 15]}
      - {name: C4, at: [15, 22.5]}
      - {name: C5, at: [15, 30]}
      - {name: C6, at: [15, 37.5]}
      - {name: C7, at: [15, 45]}
      - {name: D1, at: [22.5, 0]}
      - {name: D2, at: [22.5, 7.5]}
      - {name: D3, at: [22.5, 15]}
      - {name: D5, at: [22.5, 30]}
      - {name: D6, at: [22.5, 37.5]}
      - {name: D7, at: [22.5, 45]}
      - {name: E1, at: [30, 0]}
      - {name: E2, at: [30, 7.5]}
      - {name: E3, at: [30, 15]}
      - {name: E4, at: [30, 22.5]}
      - {name: E5, at: [30, 30]}
      - {name: E6, at: [30, 37.5]}
      - {name: E7, at: [30, 45]}
      - {name: F1, at: [37.5, 0]}
      - {name: F2, at: [37.5, 7.5]}
      - {name: F3, at: [37.5, 15]}
      - {name: F4, at: [37.5, 22.5]}
      - {name: F5, at: [37.5, 30]}
      - {name: F6, at: [37.5, 37.5]}
      - {name: F7, at: [37.5, 45]}
      - {name: G1, at: [45, 0]}
      - {name: G2, at: [45, 7.5]}
      - {name: G3, at: [45, 15]}
      - {name: G4, at: [45, 22.5]}
      - {name: G5, at: [45, 30]}
      - {name: G6, at: [45, 37.5]}
      - {name: G7, at: [45, 45]}
loads:
  design:
    - {slab: floor, pressure: 14}
