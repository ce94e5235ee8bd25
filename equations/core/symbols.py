"""Which names and LaTeX forms a variable may have."""

import re

from .errors import DeclarationError

MAX_NAME_LENGTH = 60
MAX_LATEX_LENGTH = 200

GREEK = frozenset(
    re.findall(
        r"\w+",
        "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu "
        "nu xi pi rho sigma tau upsilon phi varphi chi psi omega "
        "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
    )
)
# A symbol's LaTeX reaches a compiler, so it may hold no command that does more than draw.
_TAKES_ARGUMENT = {"text", "mathrm", "mathit", "mathbf", "bar", "hat", "dot", "tilde", "overline"}
_COMMANDS = GREEK | _TAKES_ARGUMENT | {"log", "ln", "ast", "prime", "infty", "%", ",", " "}


def require_name(name: str, what: str) -> None:
    """Refuse a name that could not stand in a formula, a program and a workbook alike."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or len(name) > MAX_NAME_LENGTH:
        raise DeclarationError(
            f"{name[:80]!r} cannot name {what}: use a Latin letter, then letters, digits and "
            f"underscores, {MAX_NAME_LENGTH} at most; spell a Greek letter out, as alpha"
        )


def default_latex(name: str) -> str:
    """The LaTeX for a name: IR_s has a subscript, and theta_ws is Greek."""
    stem, *subscripts = [part for part in name.split("_") if part]
    latex = f"\\{stem}" if stem in GREEK else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    return latex + (rf"_{{\mathrm{{{','.join(subscripts)}}}}}" if subscripts else "")


def with_subscript(latex: str, subscript: str) -> str:
    """The symbol with one more subscript, after any that it has."""
    if "_" not in latex:
        return f"{latex}_{{{subscript}}}"
    simple = re.fullmatch(r"(.*)_\{((?:[^{}]|\{[^{}]*\})*)\}", latex)
    return f"{simple[1]}_{{{simple[2]},{subscript}}}" if simple else f"{{{latex}}}_{{{subscript}}}"


def require_safe_latex(latex: str) -> None:
    """Refuse LaTeX that is more than a symbol, or that would not compile."""
    tokens = re.findall(r"\\[A-Za-z]+|\\.?|.", latex, re.DOTALL)
    problem = "it is too long" if len(latex) > MAX_LATEX_LENGTH else _latex_problem(tokens)
    if problem:
        raise DeclarationError(f"cannot use the LaTeX {latex[:80]!r} as a symbol: {problem}")


def _latex_problem(tokens: list[str]) -> str | None:
    scripts: list[list[str]] = [[]]  # for each open brace, the scripts on its latest symbol
    text_depth = None
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        is_command = token.startswith("\\")
        allowed = token[1:] in _COMMANDS if is_command else re.match(r"[\w{}^*/(),.+ -]", token)
        if not allowed or not token.isascii():
            return f"{token!r} is not allowed"
        if text_depth is not None and (token in "_^" or token[1:].isalpha()):
            return rf"{token!r} cannot stand inside \text"
        if token[1:] in _TAKES_ARGUMENT and after != "{":
            return f"{token} needs an argument in braces"
        if token in ("_", "^"):
            if after in ("", "_", "^", "}", " ") or token in scripts[-1]:
                return f"{token!r} needs one script after it; put it in braces"
            scripts[-1].append(token)
        elif before not in ("_", "^") and token not in ("}", " ") and before[:1] != "\\":
            scripts[-1].clear()
        if token == "{":
            text_depth = len(scripts) if before == r"\text" else text_depth
            scripts.append([])
        elif token == "}":
            scripts.pop()
            if not scripts:
                return "a brace is not opened"
            text_depth = None if text_depth == len(scripts) else text_depth
    return "a brace is not closed" if len(scripts) > 1 else None
