# Solve every makespan with CBC. Its plugin comes from `cargo build --release --workspace`, and needs the
# system's CBC library at run time.
backend: cbc
backends:
  cbc:
    time_limit: 60 # seconds for each solve
