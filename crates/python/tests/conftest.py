import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import qualcap

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def in_a_clone(tmp_path, monkeypatch):
    """Each test runs in an empty folder with the examples, away from the user's configuration."""
    for name in ("examples", "config"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    for name in ("QUALCAP_CONFIG", "QUALCAP_PLUGIN_PATH", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)
    warnings.simplefilter("ignore", qualcap.QualcapWarning)


@pytest.fixture
def paper():
    return qualcap.read("examples/rossi.yaml")


@pytest.fixture
def fab():
    return qualcap.read("examples/fab.xlsx")


def command(arguments):
    words = [sys.executable, "-m", "qualcap", *arguments.split()]
    return subprocess.run(words, capture_output=True, text=True, env=os.environ)


def json_of(arguments):
    return json.loads(command(f"{arguments} --format json").stdout)
