limitpy: 1
title: Twin-girder footbridge in a gale
units: {length: m, force: kN}
sections:
  # Two plate girders 3 m apart, braced in plan. The section is open, so the girders' bending carries most of the twist.
  deck:
    girders: [-1.5, 1.5]
    EA: 1.7e7
    EI: 7.2e6
    EI_weak: 3.8e7
    GJ: 2.4e3
    Mp: 17000
    Mp_weak: 42000
    Np: 28000
    weight: 14
nodes: {A: [0, 0, 0], B: [56, 0, 0], C: [98, 0, 0]}
members:
  main: {nodes: [A, B], section: deck}
  side: {nodes: [B, C], section: deck}
supports: {A: [ux, uy, uz, rx], B: [uy, uz, rx], C: [uy, uz, rx]}
loads:
  dead: [{self_weight: 1}]
  crowd:
    - {member: main, wz: -12, height: 0.7}
    - {member: side, wz: -12, height: 0.7}
  gale:
    - member: main
      wind: &gale
        {direction: [0, 1, 0], speed: 38 m/s, density: 1.25 kg/m3, width: 5, lift_slope: 5.2, moment_slope: 1.3, drag: 0.45}
    - {member: side, wind: *gale}
combinations:
  gale: {fixed: {dead: 1, crowd: 0.4}, scaled: {gale: [-1, 1]}}
stability: {columns: en1993}
