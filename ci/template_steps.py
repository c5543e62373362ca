"""Prints a CI template's variables and shell steps as one script. Usage: template_steps.py TEMPLATE"""
import shlex
import sys
from pathlib import Path

import yaml


def script(template: Path) -> str:
    document = yaml.safe_load(template.read_text())
    if "jobs" in document:
        job = document["jobs"]["gate"]
        variables = job["env"]
        steps = [step["run"] for step in job["steps"] if "run" in step]
    else:
        variables = document["trisafe"]["variables"]
        steps = document["trisafe"]["script"]
    for name, value in variables.items():
        if not isinstance(value, str) or "$" in value:
            sys.exit(f"{template}: {name} must be plain text, which a fork's pull request also gets")
    exports = [f"export {name}={shlex.quote(value)}" for name, value in variables.items()]
    return "\n".join(exports + [f"sh -ec {shlex.quote(step)} || exit" for step in steps])


if __name__ == "__main__":
    print(script(Path(sys.argv[1])))
