"""Reads a failed gate's junit.xml and cases.csv with real parsers, and runs its replay commands."""
import csv
import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree


from junitparser import Failure, JUnitXml

run = Path(sys.argv[1])
summary = json.loads((run / "summary.json").read_text())
subject = summary["subjects"][0]

# What Jenkins's junit-10 schema asks of each element: attributes that it needs, others that it allows, and children.
OUTCOME = ("", "type message", "")
SCHEMA = {"testsuites": ("", "name time tests failures errors", "testsuite"),
          "testsuite": ("name tests failures errors", "time skipped timestamp hostname", "properties testcase system-out system-err"),
          "testcase": ("name", "time classname", "skipped error failure system-out system-err"),
          "failure": OUTCOME, "error": OUTCOME, "skipped": OUTCOME, "system-out": ("", "", "")}
for element in ElementTree.parse(run / "junit.xml").iter():
    needed, allowed, children = (set(names.split()) for names in SCHEMA[element.tag])
    assert needed <= set(element.attrib) <= needed | allowed, element.attrib
    assert {child.tag for child in element} <= children, element.tag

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
