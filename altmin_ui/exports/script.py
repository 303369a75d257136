"""A Python script that repeats a run. Only numbers enter it, never users' text."""

import textwrap
from typing import Any

import numpy as np

_SCRIPT = '''"""Repeats a run of AltMin Lab. It needs the altmin_core package."""

import numpy as np
{scipy}
import altmin_core as am

{body}

print(f"{{trace.steps}} steps ({{trace.stop_reason}})")
print("last iterate:", np.array2string(trace.y[-1], precision=10))
print("objective:", trace.objective[-1], " gap:", trace.gap[-1])
for name, bound in am.bounds(trace, radius="{radius}").items():
    print(f"{{name}}: {{bound.values[-1]:.3g}}")
'''


def script(body: str, radius: str) -> str:
    scipy = "from scipy import sparse\n" if "sparse." in body else ""
    return _SCRIPT.format(scipy=scipy, body=body.strip(), radius=radius)


def literal(numbers: Any) -> str:
    """A number or a nested list of them, with every digit; "None" for None."""
    text = repr(None if numbers is None else np.asarray(numbers, dtype=float).tolist())
    if len(text) <= 70:
        return text
    return f"[\n{textwrap.indent(textwrap.fill(text[1:-1], 92, break_on_hyphens=False), '    ')}\n]"
