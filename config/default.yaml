# What qualcap does with no configuration. Every key is optional; docs/backends.md explains them.
# Use a file with --config FILE, with QUALCAP_CONFIG, or as qualcap/config.yaml in your configuration folder.

backend: auto # native
fallback: [] # tried in order when the backend is missing, fails or times out
mrz: native # or nourine-raynaud, the paper's algorithm
milp: auto # for `qualify`: `backend` if that solves integer programs; else highs, cbc or microlp, the first that is present
cross_check:
  tolerance: 1e-7 # the relative error at which `check` reports a disagreement
plugin_dirs: [] # relative to this file; the executable's folder is always searched
backends: {} # for each backend: time_limit, options, plugin
