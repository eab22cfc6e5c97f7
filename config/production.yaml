# Always get an answer, in bounded time, and be told if it did not come from the first choice.
backend: native # if it reaches its limit, the fallbacks take over, with a warning
fallback: [highs, cbc, microlp] # microlp is built in, so the chain ends with something that is there
backends:
  native: {time_limit: 30}
  highs: {time_limit: 30}
  cbc: {time_limit: 30}
  microlp: {time_limit: 120}
  # A solver of your own, to be named in `backend` or `fallback`:
  # vendor: {plugin: libvendor.so, time_limit: 30}
