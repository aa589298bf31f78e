"""Names that load on first use, so that a command pays only for what it runs."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

# For a process of Garboard's own. Imports make many objects and no garbage, and to look through
# them as often as Python does takes a fifth of a short run.
GC_THRESHOLDS = 200_000, 2, 5


class LazyModule:
    """Stands for a module, and imports it, or a submodule, when one of its names is first used."""

    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # tools that inspect a module must not load it
            raise AttributeError(attribute)
        module = import_module(self.__name)
        if hasattr(module, attribute):
            value = getattr(module, attribute)
        else:
            value = import_module(f"{self.__name}.{attribute}")
        if isinstance(value, ModuleType):
            value = LazyModule(value.__name__)
        setattr(self, attribute, value)
        return value


def lazy_exports(package: str, modules: Mapping[str, Sequence[str]]) -> Callable[[str], Any]:
    """A module `__getattr__` that finds each name in its submodule of `package`."""
    homes = {name: module for module, names in modules.items() for name in names}

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(f"{package}.{homes[name]}"), name)
        setattr(import_module(package), name, value)
        return value

    return find
