"""Loads a run's report.html in headless Chromium, and checks what it shows against summary.json."""
import html
import itertools

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote

run = Path(sys.argv[1]).resolve()
summary = json.loads((run / "summary.json").read_text())
page = (run / "report.html").read_text()
assert not re.search(r"<script|<link|<img|url\(|https?://", page), "the page is not self-contained"

# The page has no script of its own, so a second page loads it in a frame and reads it.
READER = """<iframe style="width: 390px" srcdoc="%s" onload="
  const page = this.contentDocument, all = (selector) => [...page.querySelectorAll(selector)];
  const rows = (id) => all('#' + id + ' tr').map((row) => [...row.cells].map((cell) => cell.textContent));
  const points = (id) => all('#' + id + ' svg').map((plot) => +plot.dataset.points);
  document.body.textContent = encodeURIComponent(JSON.stringify({
    verdicts: all('.verdict').map((card) => [...card.children].map((part) => part.textContent)),
    tables: Object.fromEntries(['families', 'documented-clauses', 'strict-clauses', 'scales', 'comparison', 'paths'].map((id) => [id, rows(id)])),
    plots: Object.fromEntries(['scale', 'bits', 'normwise', 'componentwise', 'forward'].map((id) => [id, points(id + '-plots')])),
        faults: all('#faults tr').map((row) => [row.querySelector('b').textContent, row.querySelector('a').textContent]),
    firstTable: [all('table')[0].id, all('table')[0].getBoundingClientRect().top, all('table')[0].getBoundingClientRect().right],
    ticks: all('.plots').map((plots) => [...plots.querySelectorAll('svg')].map((plot) => [...plot.querySelectorAll('.grid')].map((line) => line.getAttribute('d')).join())),
    labels: all('svg').map((plot) => [...plot.querySelectorAll('text')].map((text) => [text.textContent, text.getBoundingClientRect().toJSON()])),
    marks: all('#normwise-plots .bad').map((path) => path.getBBox().y),
    counts: all('.finding .count').map((count) => count.textContent),
    broken: all('a').filter((link) => !link.pathname.endsWith('.md') && !page.getElementById(link.hash.slice(1))).length,
    manual: all('a').filter((link) => link.pathname.endsWith('.md')).map((link) => [decodeURI(link.pathname), link.hash.slice(1)]),
    text: page.body.textContent, overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth}))"></iframe>"""
with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    reader = Path(folder, "reader.html")
    reader.write_text('<meta charset="utf-8"><body>' + READER % html.escape(page))
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", f"--user-data-dir={folder}/profile"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    dom = subprocess.run(["chromium", *flags, "--dump-dom", reader.as_uri()], capture_output=True, text=True, check=True).stdout
shown = json.loads(unquote(re.search(r"<body>(.*?)\s*</body>", dom, re.S).group(1)))


def number(text):
    return int(text.replace(",", ""))


def by_name(table):
    return {row[0]: [number(cell) for cell in row[1:]] for row in shown["tables"][table][1:]}


clauses = by_name("documented-clauses") | by_name("strict-clauses")
families = by_name("families")
points = {plot: [] for plot in shown["plots"]}
for k, subject in enumerate(summary["subjects"]):
    outcome, name, sentence = shown["verdicts"][k]
    assert (outcome, name) == (subject["outcome"], subject["name"]) and sentence.startswith(subject["conclusion"])
    assert {clause: counts[k] for clause, counts in clauses.items()} == subject["clauses"]
    for family, tally in subject["families"].items():
        assert families[family][1 + 2 * k:3 + 2 * k] == [tally["documented"], tally["strict"]], family
    assert by_name("scales")[name] == list(subject["scales"].values())
    assert by_name("paths")[name][2] == subject["unprotected_did_better"]
    points["scale"].append(sum(subject["scales"].values()))
    points["bits"].append(subject["bits_lost"]["count"])
    for plot in "normwise", "componentwise", "forward":
        errors = subject[f"log2_{plot}_error"]
        points[plot].append(errors["count"] + errors["not_finite"])
assert shown["plots"] == {plot: [count for count in counts if count > 0] for plot, counts in points.items()}

vendor = summary["subjects"][1]
assert by_name("comparison")[vendor["name"]] == list(vendor["against_ours"].values())
assert vendor["log2_normwise_error"]["not_finite"] > 0 and shown["marks"][1] < -20, "NaNs are not in their band"
assert sorted(map(number, shown["counts"])) == sorted(finding["count"] for finding in vendor["findings"])
assert all(file["sha256"] in shown["text"] for subject in summary["campaign"]["subjects"] for file in subject["files"])
assert shown["broken"] == 0 and shown["overflow"] == 0, (shown["broken"], shown["overflow"])

table, top, right = shown["firstTable"]
assert table == "faults" and top < 600 and right <= 390, shown["firstTable"]
causes = {finding["cause"] for finding in vendor["findings"] if "cause" in finding}
assert sorted(title for title, _ in shown["faults"]) == sorted(causes) and len(causes) > 2, shown["faults"]
assert {name for _, name in shown["manual"]} == causes
assert all(f"\n## {name}\n" in Path(page).read_text() for page, name in shown["manual"])
assert all(len(set(panels)) == 1 for panels in shown["ticks"]), "panels side by side have different axes"
for labels in shown["labels"]:
    for (first, a), (second, b) in itertools.combinations(labels, 2):
        overlap = min(min(a["right"], b["right"]) - max(a["left"], b["left"]), min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]))
        assert overlap <= 1, f"the labels {first} and {second} collide"
