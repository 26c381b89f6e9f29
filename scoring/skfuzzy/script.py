"""A stand-alone script: the runtime and the command as they stand, and the rule base as a literal.

A rule base's own words appear only inside that literal, so they can never become code.
"""

import ast
import pprint
from importlib import resources

from scoring.definition import Definition
from scoring.formats.rulebases.common import Written
from scoring.skfuzzy.description import describe, notes

_HEAD = '''"""A rule base exported from creditrules, scored with scikit-fuzzy.

    pip install scikit-fuzzy numpy scipy networkx packaging
    python this_file.py firms.csv > grades.csv

The file is UTF-8 CSV with commas, decimal points, and a column for each of RULE_BASE["inputs"].
From Python: Model(RULE_BASE).evaluate(columns). RULE_BASE["left_out"] says what is not applied.
"""'''
_TAIL = 'if __name__ == "__main__":\n    sys.exit(main(RULE_BASE, sys.argv[1:]))\n'


def write(definition: Definition) -> Written:
    literal = pprint.pformat(describe(definition), width=100, sort_dicts=False, compact=True)
    imports: list[str] = []
    bodies = []
    for module in ("runtime.py", "command.py"):
        source = (resources.files(__package__) / module).read_text(encoding="utf-8")
        nodes = [n for n in ast.parse(source).body if isinstance(n, ast.Import | ast.ImportFrom)]
        imports += [line for line in map(ast.unparse, nodes) if not line.startswith("from scoring")]
        bodies.append("\n".join(source.splitlines()[nodes[-1].end_lineno :]).strip())
    ordered = "\n".join(sorted(set(imports), key=lambda line: (line.startswith("from"), line)))
    parts = [f"{_HEAD}\n\n{ordered}", f"RULE_BASE = {literal}", *bodies, _TAIL]
    return "\n\n\n".join(parts).encode(), notes(definition)
