import csv
import json
import os
import subprocess
import sys

import pytest

import xl_capstaff as cs
from tests.samples import EXPECTED, REFERENCE, ROOT
from xl_capstaff.cli.main import COMMANDS, main

MONTH = REFERENCE / "month.csv"
TRUNCATED = EXPECTED["month.csv"]["truncated"]


@pytest.fixture
def capstaff(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that holds targets.csv, and returns its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "targets.csv").write_text("date,target\n2026-04-02,4800\n2026-04-03,0\n")

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def write_queues(path, **files):
    lines = [
        f"{line},{name}"
        for name, file in files.items()
        for line in (REFERENCE / file).read_text().splitlines()[1:]
    ]
    path.write_text("\n".join([f"{MONTH.read_text().splitlines()[0]},queue", *lines]), encoding="utf-8")


def test_fit_as_json(capstaff):
    status, out, err = capstaff("fit", MONTH, "--json")
    (fit,) = strict(out)
    assert (status, err, fit["queue"], fit["model"], fit["days_used"], fit["warnings"]) == (
        0,
        "",
        None,
        "truncated",
        31,
        [],
    )
    assert fit["params"] == pytest.approx(TRUNCATED["params"]) == {"mu": fit["mu"], "sigma": fit["sigma"]}
    assert fit["stderr"] == pytest.approx(TRUNCATED["stderr"], rel=1e-4)
    assert fit["loglik"] == pytest.approx(TRUNCATED["loglik"])


def test_fit_uses_every_day_and_plan_the_latest_90(capstaff):
    year = REFERENCE / "year.csv"
    assert "used 365 days" in capstaff("fit", year)[1]
    assert (
        "used 90 days, 2026-12-02 to 2027-03-01. 275 rows left out"
        in capstaff("plan", year, "targets.csv")[1]
    )


def test_a_weak_fit_warns_and_its_endless_interval_is_null(capstaff):
    status, out, err = capstaff("fit", REFERENCE / "weak.csv")
    assert (status, "Do not staff" in err, "Do not staff" in out) == (0, True, False)
    (fit,) = strict(capstaff("fit", REFERENCE / "weak.csv", "--json")[1])
    assert (fit["mu_interval"][1], fit["warnings"][0]["code"]) == (None, "weak_fit")


def test_a_failed_queue_does_not_stop_the_others(capstaff, tmp_path):
    write_queues(tmp_path / "queues.csv", stuck="no_maximum.csv", fine="month.csv")
    status, out, err = capstaff("fit", "queues.csv", "--json")
    stuck, fine = strict(out)
    assert (status, stuck["queue"], fine["mu"]) == (1, "stuck", pytest.approx(TRUNCATED["params"]["mu"]))
    assert stuck["error"] in err


def test_plan_as_json_and_csv(capstaff, tmp_path):
    status, out, _ = capstaff(
        "plan",
        MONTH,
        "targets.csv",
        "--service-level",
        "80%",
        "--model",
        "truncated",
        "--json",
        "-o",
        "plan.csv",
    )
    (plan,) = strict(out)
    agents = int(cs.staff(4800, **TRUNCATED["params"], service_level=0.8))
    assert (status, list(plan)) == (
        0,
        [
            "queue",
            "fit",
            "days",
            "model",
            "correction",
            "weeks",
            "movement",
            "track_record",
            "warnings",
            "read",
        ],
    )
    assert [(day["date"], day["agents"]) for day in plan["days"]] == [
        ("2026-04-02", agents),
        ("2026-04-03", 0),
    ]
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        assert [row["agents"] for row in csv.DictReader(file)] == [str(agents), "0"]


def test_plan_writes_over_a_file_only_when_asked_and_never_over_its_data(capstaff, tmp_path):
    (tmp_path / "plan.csv").write_text("mine")
    plan = ("plan", MONTH, "targets.csv", "-o")
    assert capstaff(*plan, "plan.csv")[0] == 1
    assert (tmp_path / "plan.csv").read_text() == "mine"
    assert capstaff(*plan, "plan.csv", "--overwrite")[0] == 0
    assert "holds the data itself" in capstaff(*plan, "targets.csv", "--overwrite")[2]


def test_compare_and_backtest_as_json(capstaff):
    (comparison,) = strict(capstaff("compare", MONTH, "--json")[1])
    assert comparison["models"][2]["mu"] == pytest.approx(TRUNCATED["params"]["mu"])
    (backtest,) = strict(capstaff("backtest", REFERENCE / "year.csv", "--every", "90", "--json")[1])
    assert (len(backtest["estimates"]), len(backtest["days"])) == (4, 275)


def test_a_workbook_brings_its_own_targets_and_settings(capstaff):
    capstaff(
        "new",
        "plan.xlsx",
        "--history",
        MONTH,
        "--targets",
        "targets.csv",
        "--service-level",
        "80",
        "--model",
        "truncated",
    )

    def agents(*flags):
        return strict(capstaff("plan", "plan.xlsx", "--json", *flags)[1])[0]["days"][0]["agents"]

    at_80, at_99 = (cs.staff(4800, **TRUNCATED["params"], service_level=level) for level in (80, 99))
    assert (agents(), agents("--service-level", "99"), cs.plan("plan.xlsx").queues[0].agents[0]) == (
        at_80,
        at_99,
        at_80,
    )


def test_the_demo_says_it_is_simulated_and_keeps_what_is_there(capstaff, tmp_path):
    mine = (tmp_path / "targets.csv").read_text()
    status, out, _ = capstaff("demo", ".")
    assert (status, "simulated" in out, (tmp_path / "targets.csv").read_text()) == (0, True, mine)
    assert {file.name for file in tmp_path.iterdir()} == {
        "history.csv",
        "targets.csv",
        "plan.xlsx",
        "plan.xlsm",
        "report.xlsx",
    }


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(capstaff, command):
    status, out, _ = capstaff(command, "--help")
    assert (status, out.startswith(f"usage: capstaff {command}")) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "expected", "complaint"),
    [
        ((), 2, "COMMAND"),
        (("fit",), 2, "HISTORY"),
        (("fit", MONTH, "--colour"), 2, "--colour"),
        (("fit", "missing.csv"), 1, "missing.csv"),
        (("fit", MONTH, "--lower", "1.2"), 1, "above the cap"),
        (("fit", REFERENCE / "no_maximum.csv"), 1, "too few busy days"),
        (("plan", MONTH), 1, "no days to plan"),
        (("plan", MONTH, "targets.csv", "-o", "plan.xlsx"), 1, "capstaff report"),
    ],
)
def test_failures_have_a_status_and_a_message(capstaff, arguments, expected, complaint):
    status, out, err = capstaff(*arguments)
    assert (status, out) == (expected, "")
    assert complaint in err


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, env=os.environ | environment, capture_output=True, check=True, text=True
    ).stdout


def test_the_version_from_a_real_process():
    assert python("-m", "xl_capstaff", "--version") == f"capstaff {cs.__version__}\n"


def test_a_console_that_cannot_show_a_name_does_not_crash(tmp_path):
    write_queues(tmp_path / "queues.csv", 東京="month.csv")
    assert r"\u6771\u4eac" in python(
        "-m", "xl_capstaff", "fit", tmp_path / "queues.csv", PYTHONIOENCODING="ascii"
    )


def test_a_plan_from_csv_files_imports_no_heavy_library(tmp_path):
    (tmp_path / "targets.csv").write_text("target\n4800\n")
    script = "import sys; from xl_capstaff.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    imported = set(python("-c", script, "plan", MONTH, tmp_path / "targets.csv").split())
    assert "scipy.special" in imported
    assert not imported & {"pandas", "openpyxl", "xlwings", "xlsxwriter", "scipy.stats", "scipy.optimize"}


def test_the_demo_sets_each_way_of_staffing_beside_the_truth(capstaff):
    out = capstaff("demo")[1]
    shown = {line[:17].strip(): line.split()[-2:] for line in out.splitlines()}
    history, targets = (
        cs.read_history("capstaff-demo/history.csv"),
        cs.read_targets("capstaff-demo/targets.csv"),
    )
    for name, model in (
        ("The plain average", "naive"),
        ("The paper's model", "truncated"),
        ("This plan", None),
    ):
        agents = cs.plan(history, targets, model).queues[0].agents
        assert shown[name] == [f"{agents.sum():,}", f"{cs.chance(agents, targets, 57, 83.7).mean():.1%}"]
    assert shown["The truth"][0] == f"{cs.staff(targets, 57, 83.7).sum():,}"
