"""The lists in `vocabulary.toml`, each by its dotted name."""

import functools
import tomllib
from pathlib import Path

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@functools.cache
def words(*names: str) -> frozenset[str]:
    """The words of these lists together."""
    return frozenset(word for name in names for word in _text(name).split())


@functools.cache
def phrases(*names: str) -> tuple[str, ...]:
    """In the order written."""
    found = (" ".join(phrase.split()) for name in names for phrase in _text(name).split(","))
    return tuple(filter(None, found))


def _text(name: str) -> str:
    """A table may go without one of its lists."""
    *tables, key = name.split(".")
    return str(functools.reduce(dict.__getitem__, tables, _LISTS).get(key, ""))
