"""Options that are declared once, and spelt out in each function that takes them."""

import functools
import inspect
import textwrap
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import ParamSpec, TypeVar, get_args

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted

Given = ParamSpec("Given")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Keyword:
    """`metavar` stands for the value in a command's help."""

    help: str
    default: object = None
    metavar: str = "X"


def spelt_out(
    keywords: Mapping[str, Keyword],
) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    """Show `help()` each keyword of `**options: Unpack[...]`, as an editor does, and refuse any other.

    The help of each argument that is among `keywords` goes where the docstring says {options}.
    """

    def spell_out(function: Callable[Given, Result]) -> Callable[Given, Result]:
        named = list(inspect.signature(function).parameters.values())
        if named[-1].kind is inspect.Parameter.VAR_KEYWORD:
            named += [
                inspect.Parameter(
                    key, inspect.Parameter.KEYWORD_ONLY, default=keywords[key].default, annotation=kind
                )
                for key, kind in get_args(named.pop().annotation)[0].__annotations__.items()
            ]
        signature = inspect.signature(function).replace(parameters=named)

        @functools.wraps(function)
        def checked(*given: Given.args, **options: Given.kwargs) -> Result:
            for key in options.keys() - signature.parameters:
                raise _unknown(key, signature.parameters)
            return function(*given, **options)

        wrap = textwrap.TextWrapper(100, initial_indent=" " * 4, subsequent_indent=" " * 8).fill
        lines = [wrap(f"{key}: {keywords[key].help}") for key in signature.parameters if key in keywords]
        checked.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("    {options}", "\n".join(lines))
        checked.__signature__ = signature  # type: ignore[attr-defined]
        return checked

    return spell_out


def _unknown(key: str, known: Collection[str]) -> InputError:
    import difflib

    hint = "".join(f"Did you mean {meant}?" for meant in difflib.get_close_matches(key, list(known), 1))
    return InputError(f"There is no option called {quoted(key)} here.", hint)
