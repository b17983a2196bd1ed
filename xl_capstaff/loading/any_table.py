"""Loading a file without being told what kind of table it holds."""

from pathlib import Path
from typing import Any

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.inputs.layout.header_refusals import MissingColumnsError
from xl_capstaff.inputs.layout.headings import HISTORY
from xl_capstaff.inputs.layout.ticket_headings import TICKETS
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.tickets.daily import daily_history
from xl_capstaff.inputs.tickets.joining import DailyHistory
from xl_capstaff.loading.load import NO_HISTORY, load


def load_any(path: Path, **options: Any) -> History | Targets | DailyHistory:
    """A history if it has the columns of one, else a ticket export, else targets."""
    if ReadOptions(columns=options.get("columns")).headings.keys() & set(TICKETS.names) - set(HISTORY.names):
        return daily_history(path, **options)
    try:
        return load(path, **options).history
    except MissingColumnsError as error:
        if options.keys() & {"past_targets", "shift_hours"}:
            raise
        return _as_tickets(path, options, error) or _as_targets(path, options, error)


def _as_tickets(path: Path, options: dict[str, Any], as_history: MissingColumnsError) -> DailyHistory | None:
    try:
        daily = daily_history(path, **options)
    except MissingColumnsError as error:
        if as_history.looks_like_tickets:
            raise error from None
        return None
    except InputError:
        if as_history.looks_like_tickets or "resolved" in as_history.missing:
            raise
        return None
    # A history that only lacks its targets would pass for one agent's counts.
    is_one_row_a_day = "count" in dict(daily.readings[0].columns) and set(daily.table.column("agents")) == {1}
    return None if is_one_row_a_day else daily


def _as_targets(path: Path, options: dict[str, Any], as_history: MissingColumnsError) -> Targets:
    if not {"agents", "resolved"} <= set(as_history.missing):
        raise as_history
    own = {f"targets_{key}" if key in ("sheet", "columns") else key: value for key, value in options.items()}
    try:
        targets = load(NO_HISTORY, path, **own).targets
    except MissingColumnsError:
        raise as_history from None
    assert targets is not None
    return targets
