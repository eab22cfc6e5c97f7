"""The stubs, the manual and the released script still fit the package."""

import doctest
import re
import runpy
import subprocess
import sys

from conftest import ROOT


def test_the_stubs_are_those_of_the_module():
    done = subprocess.run([sys.executable, "-m", "mypy.stubtest", "qualcap._native"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_manual_prints_what_it_shows():
    for page in (ROOT / "README.md", ROOT / "docs/python.md"):
        blocks = re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL)
        examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, str(page), 0)
        results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
        assert results.attempted and not results.failed


def test_the_released_script_runs(capsys):
    runpy.run_path(str(ROOT / "tests/fixtures/v1-plants/script.py"), run_name="__main__")
    assert capsys.readouterr().out == (ROOT / "tests/fixtures/v1-plants/script.out").read_text()
