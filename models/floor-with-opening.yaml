limitpy: 1
title: Concrete floor, 220 mm thick, with a stair opening
units: {length: m, force: kN}
slabs:
  floor:
    outline: [[0, 0], [9, 0], [9, 6.5], [0, 6.5]]
    holes: [[[5.5, 3.5], [8, 3.5], [8, 5.5], [5.5, 5.5]]]
    edges: [simple, simple, simple, clamped]  # the floor is continuous over its left edge
    strength: {mx: 32 kNm/m, my: 40 kNm/m, mx_top: 45 kNm/m, my_top: 20 kNm/m}
loads:
  dead: [{slab: floor, pressure: 7 kPa}]
  imposed:
    - {slab: floor, pressure: 3 kPa}
    - {slab: floor, along: [[5.5, 3.5], [5.5, 5.5]], w: 6 kN/m}  # the head of the stair
combinations:
  ultimate: {scaled: {dead: 1.35, imposed: 1.5}}
