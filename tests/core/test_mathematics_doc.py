"""The worked example in docs/mathematics.md prints what its comments say."""

import re
import runpy
from pathlib import Path


def test_the_worked_example(tmp_path, capsys):
    page = (Path(__file__).parents[2] / "docs" / "mathematics.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    script = tmp_path / "example.py"
    script.write_text(code, encoding="utf-8")
    runpy.run_path(str(script))
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", code)
