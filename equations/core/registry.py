"""Equations by id and by citation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from types import ModuleType

from .equation import Equation
from .errors import DeclarationError, UnknownNameError, did_you_mean
from .sources import Source
from .symbols import require_name


class Registry(Mapping[str, Equation]):
    """A mapping from id to equation, in the order declared.

    Indexing also takes a citation (nepm:3) and the id of a variant (plant.cf_root_as_printed).
    """

    def __init__(self) -> None:
        self._equations: dict[str, Equation] = {}
        #: The title of each module, by the first part of its ids.
        self.topics: dict[str, str] = {}

    def add(self, module: str, title: str, equations: Mapping[str, Equation]) -> None:
        """Register equations by name, giving each the id ``<module>.<name>``."""
        require_name(module, "a module")
        if module.casefold() in (topic.casefold() for topic in self.topics):
            raise DeclarationError(f"there is already a set of equations named {module!r}")
        for name, equation in equations.items():
            require_name(name, "an equation")
            if equation.id not in ("", f"{module}.{name}"):
                raise DeclarationError(f"{module}.{name} is registered already, as {equation.id}")
        self.topics[module] = title
        for name, equation in equations.items():
            equation.id = f"{module}.{name}"
            self._equations[equation.id] = equation

    def add_modules(self, module: str, title: str, *declarations: ModuleType) -> None:
        """Register the public equations of Python modules, under the names they have there."""
        equations = {
            name: value
            for declared in declarations
            for name, value in vars(declared).items()
            if isinstance(value, Equation) and not name.startswith("_")
        }
        self.add(module, title, equations)

    def copy(self) -> Registry:
        """A registry with the same equations, to which more can be added."""
        return self.narrowed(self.values())

    def narrowed(self, equations: Iterable[Equation]) -> Registry:
        """A registry of only these equations."""
        chosen = Registry()
        chosen._equations = {equation.id: equation for equation in equations}
        modules = {equation.module for equation in chosen.values()}
        chosen.topics = {name: title for name, title in self.topics.items() if name in modules}
        return chosen

    def __iter__(self) -> Iterator[str]:
        return iter(self._equations)

    def __len__(self) -> int:
        return len(self._equations)

    def __getitem__(self, key: str) -> Equation:
        if key in self._equations:
            return self._equations[key]
        variants = {one.id: one for equation in self.values() for one in equation.variants}
        if key in variants:
            return variants[key]
        cited = self.citing(key)
        if len(cited) == 1:
            return cited[0]
        if cited:
            ids = ", ".join(equation.id for equation in cited)
            raise UnknownNameError(f"{key} has {len(cited)} equations; name one: {ids}")
        raise UnknownNameError(f"no equation is named {key!r}.{self._suggestion(key, variants)}")

    def citing(self, citation: str) -> list[Equation]:
        """The equations that cite this place, such as cpwe:B1.2."""
        wanted = citation.casefold().replace(" ", "")
        return [
            equation
            for equation in self.values()
            if any(cite.key.casefold() == wanted for cite in equation.cites)
        ]

    @property
    def sources(self) -> dict[str, Source]:
        """The documents cited, by key."""
        return {cite.source.key: cite.source for one in self.values() for cite in one.cites}

    def search(self, words: Iterable[str]) -> list[Equation]:
        """The equations whose id, title, citations or variable names hold every word."""
        wanted = [word.casefold() for phrase in words for word in phrase.split()]
        return [one for one in self.values() if all(word in one.search_text for word in wanted)]

    def _suggestion(self, key: str, variants: Iterable[str]) -> str:
        if same_name := [one.id for one in self.values() if one.name == key]:
            return f" Did you mean {' or '.join(same_name)}?"
        citations = [cite.key for one in self.values() for cite in one.cites if cite.locator]
        return did_you_mean(key, [*self, *variants, *citations]) or " Try `dosebook list WORD`."
