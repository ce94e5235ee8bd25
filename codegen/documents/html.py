"""The HTML writer: one file that needs no network, with MathML and working calculators."""

import base64
import re

from markupsafe import Markup, escape

from dosebook.equations.core.examples import EXAMPLE_GROUPS, example_value
from dosebook.equations.core.quantities import format_number, unit_text

from ..files import Files
from ..javascript import calculators_script
from .diagram import layout
from .model import Calculator, Code, Document, Formula, Line, Link, Math, Strong, parts, printable
from .pandoc_tree import converted_mathematics
from .templating import render


def write(document: Document, name: str) -> Files:
    mathematics = converted_mathematics(document, "html", "--mathml")

    def math(item: Math | Formula) -> Markup:
        bare = re.sub(
            r"(?s)<annotation .*?</annotation>|</?semantics>| xmlns=\"[^\"]*\"",
            "",
            mathematics[item.latex],
        )
        display = "block" if isinstance(item, Formula) else "inline"
        return Markup(re.sub(r'display="\w+"', f'display="{display}"', bare, count=1))

    def line(content: Line) -> Markup:
        written = []
        for part in parts(content):
            match part:
                case Math():
                    written.append(math(part))
                case Code(text):
                    written.append(Markup("<code>{}</code>").format(printable(text)))
                case Strong(text):
                    written.append(Markup("<strong>{}</strong>").format(printable(text)))
                case Link(text, anchor):
                    written.append(Markup('<a href="#{}">{}</a>').format(anchor, printable(text)))
                case _:
                    written.append(escape(printable(part if isinstance(part, str) else part.text)))
        return Markup().join(written)

    equations = [block.equation for block in document.blocks() if isinstance(block, Calculator)]
    filters = {
        "line": line,
        "math": math,
        "unit": unit_text,
        "layout": layout,
        "example": lambda variable, group: format_number(example_value(variable, group), 12),
        "base64": lambda content: base64.b64encode(content).decode(),
    }
    script = Markup(calculators_script(equations)) if equations else ""
    return {
        name: render(
            "document.html.jinja", filters, document=document, script=script, groups=EXAMPLE_GROUPS
        )
    }
