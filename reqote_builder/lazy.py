"""Letting a package load each of its names on first use.

A script that builds one request then starts quickly. And threads cannot deadlock. If a package
imported its own modules, one thread could hold the package's import lock and wait for a module's,
while another, which imports or unpickles from that module, holds that and waits for the package's.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def load_on_first_use(
    package: str, names_by_module: Mapping[str, Sequence[str]], public_modules: Sequence[str] = ()
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return the package's `__getattr__` and `__dir__`."""
    namespace = vars(sys.modules[package])

    def load(name: str) -> object:
        if name in public_modules:
            return import_module(f"{package}.{name}")
        for module, names in names_by_module.items():
            if name in names:
                value = namespace[name] = getattr(import_module(f"{package}.{module}"), name)
                return value
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load, lambda: sorted({*namespace, *namespace["__all__"]})
