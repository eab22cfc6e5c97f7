# The same workshop as rossi.yaml, with the paper's keys.
Q:
  - [1, 1, 0, 0]
  - [0, 1, 1, 0]
  - [0, 0, 1, 0]
  - [1, 0, 0, 1]
  - [1, 1, 1, 0]
N: [135, 22, 79, 86, 43]
VP: [1, 3, 3, 5, 2]
VM: [2, 1, 1, 3]
tau: 50
