"""Prints, as JSON, all that scripts, commands and formulas can depend on. It must run on every release."""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

import xl_capstaff as cs
from xl_capstaff import udfs
from xl_capstaff.cli.main import COMMANDS, main
from xl_capstaff.excel import button

PRICES = ["--revenue", "0.3", "--penalty", "1", "--agent-cost", "11"]


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        main(list(arguments))
    return output.getvalue()


def parameters(function):
    """Name, kind, and whether it may be left out."""
    return [
        (each.name, each.kind.name, each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    ]


def members(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {
            found for key in value for found in (f"{path}/{key}", *key_paths(value[key], f"{path}/{key}"))
        }
    return {found for item in value for found in key_paths(item, path)} if isinstance(value, list) else set()


def write(name, headings, *columns):
    rows = [headings, *zip(*columns, strict=True)]
    Path(name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")


history, targets = cs.sample_centre()
past = [history.agents.tolist(), history.resolved.tolist(), history.target.tolist()]
write("history.csv", ["date", "agents", "resolved", "target"], history.dates, *past)
write("targets.csv", ["date", "target"], targets.dates, targets.target)
write("tickets.csv", ["ticket", "agent", "solved at"], [1, 2], ["Ann", "Bo"], ["2026-03-01"] * 2)
printed("plan", "history.csv", "targets.csv", *PRICES, "-o", "plan.csv")

plan = cs.plan(history, targets)
results = {
    "Plan": plan,
    "a queue's plan": plan.queues[0],
    "Fit": cs.fit(history),
    "Table": plan.table,
    "Settings": plan.settings,
    "Contract": plan.settings.contract,
    "History": history,
    "Targets": targets,
    "Notice": cs.Notice("code", "message"),
    "Comparison": cs.compare(history),
    "Backtest": cs.backtest(history, models=["naive"]),
    "daily history": cs.daily_history("tickets.csv"),
}
callables = {name: getattr(cs, name) for name in cs.__all__ if name[0].islower()}
callables |= {kind.__name__: kind for kind in (cs.Contract, cs.History, cs.Targets, cs.Notice)}
callables |= {"Fit.staff": cs.Fit.staff, "Fit.chance": cs.Fit.chance}
callables["button.refresh"] = button.refresh
functions = {name: each for name, each in vars(udfs).items() if name.startswith("CAPSTAFF_")}
rows = [["agents", "resolved", "target"], *map(list, zip(*past, strict=True))]
commands = {
    "fit": ["history.csv"],
    "plan": ["history.csv", "targets.csv", *PRICES],
    "compare": ["history.csv", "targets.csv"],
    "backtest": ["history.csv", "--split", "2026-03-01"],
}
named_models = ("naive", "censored", "truncated", "refined", "speedup", "all_or_nothing", "double_truncated")
surface = {
    "package": cs.__file__,
    "names": sorted(cs.__all__),
    "parameters": {name: parameters(each) for name, each in (callables | functions).items()},
    "members": {name: members(result) for name, result in results.items()},
    "flags": {
        name: sorted(set(re.findall(r"(?<!\S)--?[a-z][\w-]*", printed(name, "-h")))) for name in COMMANDS
    },
    "json": {
        name: sorted(key_paths(json.loads(printed(name, *rest, "--json")))) for name, rest in commands.items()
    },
    "columns": {
        "plan.csv": Path("plan.csv").read_text(encoding="utf-8-sig").split()[0].split(","),
        "frame": list(plan.to_frame()),
        "CAPSTAFF_PLAN": functions["CAPSTAFF_PLAN"](rows, [4800] * 14)[0],
        "CAPSTAFF_FIT": functions["CAPSTAFF_FIT"](rows)[0],
        "CAPSTAFF_COMPARE": functions["CAPSTAFF_COMPARE"](rows)[0],
        "CAPSTAFF_BACKTEST": functions["CAPSTAFF_BACKTEST"](rows)[0],
    },
    "numbers": {
        "sample": [*past[0], *past[1], *past[2], *targets.target.tolist()],
        "fit": [cs.fit(history).mu, cs.fit(history).sigma, functions["CAPSTAFF_MU"](rows)[0][0]],
        "truncated plan": cs.plan(history, targets, "truncated").table.column("agents"),
        "models": [
            each.mu for name in named_models for each in cs.fit_many([history], name) if hasattr(each, "mu")
        ],
    },
}
print(json.dumps(surface))
