"""Find a contact centre's true capacity from its daily output, and staff from it.

>>> import xl_capstaff as cs
>>> history, targets = cs.sample_centre()  # simulated
>>> cs.fit(history).model
'truncated'
>>> len(cs.plan(history, targets).to_frame())
14
"""

import importlib
from typing import TYPE_CHECKING

from xl_capstaff.base.startup import drop_current_folder
from xl_capstaff.base.version import VERSION

if TYPE_CHECKING:
    from xl_capstaff.public import *  # noqa: F403

__version__ = VERSION

drop_current_folder()


def __getattr__(name: str) -> object:
    """The public names load on first use, so that a command starts with only what it needs."""
    public = importlib.import_module("xl_capstaff.public") if name == "__all__" or name[0] != "_" else None
    if public is None or name not in (*public.__all__, "__all__"):
        raise AttributeError(f"module 'xl_capstaff' has no attribute {name!r}")
    globals()[name] = getattr(public, name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*importlib.import_module("xl_capstaff.public").__all__, "__version__"]
