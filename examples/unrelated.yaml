# Unrelated machines: each layer has its own rate, in wafers an hour, on each scanner. A machine that has a rate and
# is not under `qualified` could be qualified.
deadline: 168
machines:
  - {name: Scanner-A, availability: 0.92}
  - {name: Scanner-B, availability: 0.88}
  - {name: Stepper-C, availability: 0.95}
products:
  - {name: Gate, demand: 9000, qualified: [Scanner-A, Scanner-B], rates: {Scanner-A: 110, Scanner-B: 85}}
  - {name: Contact, demand: 7500, qualified: [Scanner-A], rates: {Scanner-A: 95, Scanner-B: 90}}
  - {name: Metal, demand: 12000, qualified: [Scanner-A, Scanner-B], rates: {Scanner-A: 120, Scanner-B: 125, Stepper-C: 60}}
  - {name: Implant, demand: 6000, qualified: [Scanner-B, Stepper-C], rates: {Scanner-B: 140, Stepper-C: 75}}
