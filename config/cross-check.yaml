# For `qualcap check`: all four backends must be there, and each must be within the tolerance of the exact makespan.
cross_check:
  backends: [native, highs, cbc, microlp]
  tolerance: 1e-7
