"""Where an equation comes from."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    """A document. ``times`` is the LaTeX sign with which it writes a product."""

    key: str
    title: str
    times: str = r"\times"

    def equation(self, number: int | str) -> Citation:
        """One of its numbered equations."""
        return Citation(self, str(number), f"Equation {number}")

    def section(self, number: str) -> Citation:
        """A section, for a formula that has no number of its own."""
        return Citation(self, number, f"section {number}")

    def whole(self, place: str = "") -> Citation:
        """The document at large, with a description of the place if there is one."""
        return Citation(self, "", place)


@dataclass(frozen=True)
class Citation:
    """A place in a document."""

    source: Source
    locator: str
    place: str

    @property
    def key(self) -> str:
        """The short form that names an equation in a command: nepm:3."""
        return f"{self.source.key}:{self.locator}" if self.locator else self.source.key

    def __str__(self) -> str:
        return f"{self.source.title}, {self.place}" if self.place else self.source.title


MODEL = Source("model", "Composed of other equations in the registry")
