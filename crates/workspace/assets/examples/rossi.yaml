# The example of section 6 of Rossi's paper: configuration Q with the forecast demand N*.
deadline: 50
machines:
  - {name: M1, speed: 2}
  - {name: M2, speed: 1}
  - {name: M3, speed: 1}
  - {name: M4, speed: 3}
products:
  - {name: P1, demand: 135, speed_factor: 1, qualified: [M1, M2]}
  - {name: P2, demand: 22, speed_factor: 3, qualified: [M2, M3]}
  - {name: P3, demand: 79, speed_factor: 3, qualified: [M3]}
  - {name: P4, demand: 86, speed_factor: 5, qualified: [M1, M4]}
  - {name: P5, demand: 43, speed_factor: 2, qualified: [M1, M2, M3]}
