"""The generated function for any equation: the committed one, or one generated on the spot."""

import copy
import itertools
import sys
from collections.abc import Callable, Mapping
from functools import lru_cache
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, cast

from .codegen.python.names import python_name
from .equations import Equation, Variable, invert, registry
from .generated import _runtime

Calculator = Callable[..., Any]

_counter = itertools.count(1)


@lru_cache(maxsize=2048)
def forward_function(equation: Equation) -> Calculator:
    """The function that evaluates the equation."""
    if _is_builtin(equation.origin) and equation in (equation.origin, *equation.origin.variants):
        return _function("dosebook.generated", equation.module, equation.name)
    return _function(_generate(equation, None), "user", "formula")


@lru_cache(maxsize=2048)
def inverse_function(equation: Equation, unknown: Variable) -> Calculator:
    """The function that solves the equation for one input."""
    if _is_builtin(equation):
        name = f"{equation.name}_for_{unknown.name}"
        return _function("dosebook.generated.inverse", equation.module, name)
    return _function(
        f"{_generate(equation, unknown)}.inverse", "user", f"formula_for_{unknown.name}"
    )


def _is_builtin(equation: Equation) -> bool:
    return (
        equation.module in registry.topics
        and registry.get(equation.id) is equation
        and equation.origin is equation
    )


def _function(package: str, module: str, name: str) -> Calculator:
    return cast(Calculator, getattr(import_module(f"{package}.{module}"), python_name(name)))


def _generate(equation: Equation, unknown: Variable | None) -> str:
    """Make a package in memory that shares the committed runtime, and return its name."""
    from .codegen.python.package import calculator_files  # Jinja is not needed for built-ins

    renamed = copy.copy(equation)
    renamed.id = "user.formula"
    inverses = [] if unknown is None else [invert(renamed, unknown)]
    package = f"dosebook_in_memory_{next(_counter)}"
    _finder.packages[package] = calculator_files(
        {"user": [renamed]}, inverses, {"user": "one equation"}
    )
    sys.modules[f"{package}._runtime"] = _runtime
    if _finder not in sys.meta_path:
        sys.meta_path.append(_finder)
    return package


class _InMemoryFinder(MetaPathFinder, Loader):
    """Imports the generator's output. That holds a user's text only in docstrings and literals."""

    def __init__(self) -> None:
        self.packages: dict[str, Mapping[str, str]] = {}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, *inner = name.split(".")
        files = self.packages.get(package, {})
        for file in ("/".join([*inner, "__init__.py"]), "/".join(inner) + ".py"):
            if file in files:
                return ModuleSpec(
                    name, self, loader_state=files[file], is_package="__init__" in file
                )
        return None

    def exec_module(self, module: ModuleType) -> None:
        source = cast(ModuleSpec, module.__spec__).loader_state
        exec(compile(source, f"<{module.__name__}>", "exec"), vars(module))


_finder = _InMemoryFinder()
