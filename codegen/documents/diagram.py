"""Lays out a model's steps in columns, each to the right of those that feed it."""

from typing import NamedTuple

from dosebook.equations import Equation

BOX_HEIGHT, _GAP_ACROSS, _GAP_DOWN, _LETTER = 30, 44, 14, 8


class Box(NamedTuple):
    step: Equation
    x: int
    y: int
    width: int


class Layout(NamedTuple):
    boxes: list[Box]
    arrows: list[str]  # as SVG paths
    width: int
    height: int


def layout(model: Equation) -> Layout:
    """Each step sits as late as it can, so that most arrows cross one gap only."""
    steps = model.steps
    consumers = {step: [later for later in steps if step.output in later.inputs] for step in steps}
    depth: dict[Equation, int] = {}
    for step in reversed(steps):
        depth[step] = max((depth[later] + 1 for later in consumers[step]), default=0)
    columns = [
        [step for step in steps if depth[step] == at] for at in range(max(depth.values()), -1, -1)
    ]
    height = max(map(len, columns)) * (BOX_HEIGHT + _GAP_DOWN)
    boxes: dict[Equation, Box] = {}
    x = 2
    for column in columns:
        width = 20 + _LETTER * max(len(step.output.name) for step in column)
        for row, step in enumerate(column):
            boxes[step] = Box(
                step, x, round(height * (row + 0.5) / len(column) - BOX_HEIGHT / 2), width
            )
        x += width + _GAP_ACROSS
    arrows = [
        _arrow(boxes[step], boxes[later], depth[step] - depth[later])
        for step in steps
        for later in consumers[step]
    ]
    return Layout(list(boxes.values()), arrows, x - _GAP_ACROSS + 2, height + BOX_HEIGHT // 2)


def _arrow(start: Box, end: Box, gaps: int) -> str:
    x1, y1, x2, y2 = (
        start.x + start.width,
        start.y + BOX_HEIGHT // 2,
        end.x,
        end.y + BOX_HEIGHT // 2,
    )
    dip = BOX_HEIGHT if gaps > 1 and abs(y1 - y2) < BOX_HEIGHT else 0  # around a box in the way
    return f"M{x1},{y1} C{x1 + 24},{y1 + dip} {x2 - 24},{y2 + dip} {x2},{y2}"
