"""The scorecard, as the library prints it and as the manual shows it."""

import csv
import io
import re
import subprocess
from collections import Counter
from pathlib import Path

Row = dict[str, str]
VERDICTS = ["reproduced", "consistent", "differs"]
GENERATED = re.compile(r"(<!-- scorecard -->\n).*?(<!-- end -->)", re.DOTALL)


def compute(jar: Path, cache: Path) -> str:
    """The CSV of `epinote reproduce`, computed again only if the jar is newer."""
    if not cache.exists() or cache.stat().st_mtime < jar.stat().st_mtime:
        result = subprocess.run(["java", "-jar", jar, "reproduce"], check=True, stdout=subprocess.PIPE)
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_bytes(result.stdout)
    return cache.read_text(encoding="utf-8")


def parse(text: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(text)))


def totals(rows: list[Row]) -> list[list[str]]:
    """A header, then the count of each verdict by paper."""
    counts = Counter((row["paper"], row["verdict"]) for row in rows)
    papers = dict.fromkeys(row["paper"] for row in rows)
    return [
        ["paper", *VERDICTS],
        *([paper, *(str(counts[paper, verdict]) for verdict in VERDICTS)] for paper in papers),
    ]


def with_totals(page: str, rows: list[Row]) -> str:
    """A Markdown page with its generated table of totals brought up to date."""
    header, *body = totals(rows)
    table = "".join(f"| {' | '.join(line)} |\n" for line in [header, ["---", "--:", "--:", "--:"], *body])
    return GENERATED.sub(lambda match: match[1] + table + match[2], page)
