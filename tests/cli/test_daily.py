import pytest

from tests.inputs.writers import write_book, write_text
from xl_capstaff.cli.main import main
from xl_capstaff.loading.load import load

TICKETS = [
    ["Ticket ID", "Agent", "Group", "Resolved time"],
    [1, "Agent A", "=Billing", "2026-03-02 09:00:00"],
    [2, "Agent B", "=Billing", "2026-03-02 10:00:00"],
    [3, "Agent B", "=Billing", ""],
]
COMMAND = ["daily", "tickets.csv", "-o", "history.csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_text(tmp_path / "tickets.csv", TICKETS)
    return tmp_path


def test_it_writes_a_history_and_says_what_it_did(folder, capsys):
    plan = [["date", "queue", "Plan"], ["2026-03-02", "=billing", 3], ["2026-03-03", "=billing", 4]]
    write_book(folder / "targets.xlsx", {"March": plan, "April": plan[:2]})
    options = ["--targets", "targets.xlsx", "--targets-sheet", "March", "--targets-column", "target=Plan"]
    assert main([*COMMAND, *options]) == 0
    assert (folder / "history.csv").read_text("utf-8-sig").splitlines() == [
        "date,queue,agents,resolved,target",
        "2026-03-02,'=Billing,2,2,3",
        "2026-03-03,'=Billing,,,4",
    ]
    out, err = capsys.readouterr()
    assert "2 rows from 2 tickets" in out
    assert "1 row of the export: not resolved (first at row 4)" in out
    assert "counts a part-timer in full" in " ".join(err.split())


def test_it_overwrites_only_when_asked(folder):
    (folder / "history.csv").write_text("mine")
    assert main(COMMAND) == 1
    assert (folder / "history.csv").read_text() == "mine"
    assert main([*COMMAND, "--overwrite"]) == 0


@pytest.mark.parametrize(
    ("output", "message"), [("tickets.csv", "holds the data itself"), ("history.xlsx", "CSV")]
)
def test_an_output_that_would_do_harm_is_refused(folder, capsys, output, message):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert main(["daily", "tickets.csv", "-o", output, "--overwrite"]) == 1
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("heading", ["Plan", "target"])
def test_a_heading_named_for_the_history_serves_the_targets_too(folder, heading):
    history = write_text(folder / "history.csv", [["agents", "resolved", "Plan"], [80, 4000, 4200]])
    targets = write_text(folder / "targets.csv", [[heading], [4800]])
    coming = load(history, targets, columns={"target": "Plan"}).targets
    assert coming.target.tolist() == [4800]
