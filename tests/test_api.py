import logging
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import ovens_xl
from ovens_xl import Request, Settings
from tests.support import books
from tests.support.plants import july

ROOT = Path(__file__).parents[1]


def test_the_frames_of_plans(case_plans):
    assert list(case_plans.summary().query("period == 'Jul 2022'").runs) == [22, 21]
    units = case_plans.loads().groupby(["period", "model", "product"]).units.sum()
    assert units["Dec 2022", "II", "Product 3"] == 13948
    assert case_plans.occupancy().groupby(["period", "model"]).magazines.sum()["Nov 2022", "I"] == 226
    assert (case_plans.shortfall().empty, "magazines" in case_plans.shortfall()) == (True, True)
    assert "Jul 2022, Model I: Proved optimal (last cycle 6" in repr(case_plans)


def test_the_frames_of_the_other_results():
    fed = ovens_xl.underfill(july(), model="I")
    assert (fed.magazines().units.sum(), fed.loads().start_minute.max()) == (34803, 5 * 189)
    asked = july(requests=[Request(None, "Product 5", 1)], settings=Settings(order_spread=0, oven_down_chance=0))
    promised = ovens_xl.promise(asked, model="I")
    assert (promised.headroom().extra_units[3], promised.requests().answer[0]) == (8360, "yes")
    assert (promised.risk().probability[0], promised.oven_losses().magazines[2]) == (1, 11)


def test_reading_says_what_it_assumed(tmp_path, monkeypatch):
    said = []
    monkeypatch.setattr(logging.getLogger("ovens_xl"), "handle", lambda record: said.append(record.getMessage()))
    path = books.save(books.july(quantities=("7,250", 0, 0, 0, 0)), tmp_path / "in.xlsx")
    assert ovens_xl.read_workbook(path).periods[0].orders == {"Product 1": 7250}
    assert said == ['Orders!C2: "7,250" was taken to mean 7250.']


def test_the_examples_in_the_manual_hold():
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    assert len(examples) == 3
    exec("\n".join(examples), {})


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)  # The working folder comes first on the path.
    script = "import ovens_xl as o; print(o.__file__, o.plan_workbook(o.new_workbook(), model='I'))"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.split() == [str(tmp_path / "ovens_xl/__init__.py"), "OvenPlanner.planned.xlsm"]
