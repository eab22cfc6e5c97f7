# The paper's second configuration, Q′, with the same machines and demand as rossi.yaml.
Q:
  - [0, 1, 1, 0]
  - [1, 1, 1, 1]
  - [0, 0, 1, 0]
  - [1, 0, 0, 1]
  - [0, 1, 0, 1]
N: [135, 22, 79, 86, 43]
VP: [1, 3, 3, 5, 2]
VM: [2, 1, 1, 3]
tau: 50
