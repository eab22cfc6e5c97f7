"""The script that a plugin runs in. It loads the native module alone, so it starts quickly and needs no search path."""

import importlib
import os
import sys

if __name__ == "__main__":
    sys.path.append(os.path.dirname(__file__))
    importlib.import_module("_native").become_worker(sys.argv[-1])
