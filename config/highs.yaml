# Solve every makespan with HiGHS. Its plugin comes from `cargo build --release --workspace`.
backend: highs
backends:
  highs:
    time_limit: 60 # seconds for each solve
    options:
      solver: simplex # any HiGHS option; `ipm` is the interior point method
