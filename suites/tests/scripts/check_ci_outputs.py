"""Reads a failed gate's junit.xml and cases.csv with real parsers, and runs its replay commands."""
import csv
import json
import subprocess
import sys
from pathlib import Path

from junitparser import Failure, JUnitXml

run = Path(sys.argv[1])
summary = json.loads((run / "summary.json").read_text())
subject = summary["subjects"][0]

report = JUnitXml.fromfile(str(run / "junit.xml"))
(suite,) = report
assert suite.name == subject["name"] and "<i>" in suite.name
failures = {case.name: result for case in suite for result in case.result if isinstance(result, Failure)}
assert set(failures) == {f"clatps {clause}" for clause, count in subject["clauses"].items()
                         if any(finding["clause"] == clause for finding in subject["findings"])}
assert report.failures == suite.failures == len(failures) > 0 and suite.tests == len(list(suite))
for failure in failures.values():
    assert '"format": "trisafe-case"' in failure.text
    command = next(line for line in failure.text.splitlines() if line.startswith("replay: "))[len("replay: "):]
    assert subprocess.run(["bash", "-c", command], stdout=subprocess.DEVNULL).returncode == 1, command
    assert command in (run / "summary.md").read_text()

with open(run / "cases.csv", newline="") as file:
    rows = list(csv.DictReader(file))
assert len(rows) == summary["cases"]
assert {row["subject"] for row in rows} == {"'" + subject["name"]}
assert sum(row["documented"] == "fail" for row in rows) == subject["total"]["documented"]
worst = max(float(row["bits_lost"]) for row in rows if row["bits_lost"])
assert abs(worst - subject["bits_lost"]["worst"]) < 1e-3
