"""A boat file as a designer would type it: a point or an item on one line."""

import re
from collections.abc import Mapping
from typing import Any

import tomli_w

_WIDTH = 100


def toml_text(table: Mapping[str, Any], path: str = "") -> str:
    """The TOML text of a table. `path` is the dotted name of the tables that it stands in."""
    lines, later = [], []
    for key, value in table.items():
        name, line = path + _key(key), f"{_key(key)} = {_inline(value)}"
        long = len(line) > _WIDTH
        if isinstance(value, Mapping) and (long or not path):
            later.append(f"\n[{name}]\n{toml_text(value, f'{name}.')}")
        elif isinstance(value, list) and long:
            lines += [f"{_key(key)} = [", *(f"  {_inline(item)}," for item in value), "]"]
        else:
            lines.append(line)
    return "".join([*(f"{line}\n" for line in lines), *later])


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _inline(key)


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {_inline(item)}" for key, item in value.items())
        return f"{{ {pairs} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")
