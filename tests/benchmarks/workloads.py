"""What is timed: five formulas, their inputs, and the same formula in each peer."""

import os
from dataclasses import dataclass

import numpy as np
import sympy

from dosebook.calculators import forward_function
from dosebook.equations import registry
from dosebook.equations.core.examples import example_value
from dosebook.equations.core.symbolic import to_sympy

# The age bands of the benzo(a)pyrene example: each receptor, its ADAF and its years.
BANDS = {"a": ("child", 10, 2), "b": ("child", 3, 4), "c": ("adult", 3, 10), "d": ("adult", 1, 19)}
THREE_ARRAYS = {
    "vapour.groundwater_to_indoor_air": ("C_gw", "theta_as", "h_v"),
    "plant.cf_green": ("log_K_ow", "K_oc", "f_oc"),
    "nepm.hil_dust_threshold": ("TRV_i", "PEF_o", "ET_o"),
    "dermal.water_dose": ("C_v", "MW", "t_event"),
    "nepm.soil_hil_nonthreshold": ("TRV_o", "DAF", "a.BW"),
}


@dataclass
class Workload:
    id: str

    def __post_init__(self):
        equation = registry[self.id]
        self.centres = {one.name: float(example_value(one)) for one in equation.arguments}
        for band, (receptor, factor, years) in BANDS.items() if equation.per_group else ():
            own = {one.name: example_value(one, receptor) for one in equation.per_group}
            own |= {"ADAF": factor, "ED": years}
            self.centres |= {f"{band}.{name}": float(value) for name, value in own.items()}
        self.names = [label.replace(".", "_") for label in self.centres]
        self.symbols = sympy.symbols(self.names)
        renamed = dict(zip(map(sympy.Symbol, self.centres), self.symbols, strict=True))
        # Floats, as a user would type them; rationals would only slow the peers.
        self.expression = sympy.nfloat(
            to_sympy(equation.body, list(BANDS)).xreplace(renamed), 17, exponent=False
        )
        self.expression = self.expression.replace(
            lambda e: e.is_Pow and e.exp.is_Float and e.exp == int(e.exp),
            lambda e: e.base ** int(e.exp),
        )
        self.ours = forward_function(equation)

    def inputs(self, rows, everything):
        """Each array runs from 60% to 100% of its example value, so both dermal branches occur."""
        if rows == 1:
            return dict(self.centres)
        generator = np.random.default_rng(1)
        return {
            label: generator.uniform(0.6 * centre, centre, rows)
            if everything or label in THREE_ARRAYS[self.id]
            else centre
            for label, centre in self.centres.items()
        }

    def keywords(self, inputs):
        given = {}
        for label, value in inputs.items():
            group, _, name = label.rpartition(".")
            (given.setdefault("groups", {}).setdefault(group, {}) if group else given)[name] = value
        return given

    def on_math(self):
        return sympy.lambdify(self.symbols, self.expression, "math", cse=True)

    def peers(self):
        """Each takes the inputs in order, as NumPy arrays or floats, and returns a NumPy array."""
        import jax
        import numba
        import numexpr
        from sympy.printing.lambdarepr import NumExprPrinter

        jax.config.update("jax_enable_x64", True)
        numexpr.set_num_threads(os.cpu_count())
        text = NumExprPrinter()._print(self.expression.evalf(17))
        jitted = jax.jit(sympy.lambdify(self.symbols, self.expression, "jax", cse=True))
        signature = numba.float64(*[numba.float64] * len(self.symbols))
        return {
            "lambdify": sympy.lambdify(self.symbols, self.expression, "numpy", cse=True),
            "numexpr": lambda *values: numexpr.evaluate(
                text, dict(zip(self.names, values, strict=True))
            ),
            "numba": numba.vectorize([signature], target="parallel")(self.on_math()),
            "jax": lambda *values: np.asarray(jitted(*values)),
        }


def memory_limit(count):
    """A parallel loop that only reads this many arrays, adds them and writes one."""
    import numba

    names = [f"a{at}" for at in range(count)]
    source = (
        f"def add(out, {', '.join(names)}):\n"
        "    for i in prange(len(out)):\n"
        f"        out[i] = {' + '.join(f'{name}[i]' for name in names)}\n"
        "    return out\n"
    )
    scope = {"prange": numba.prange}
    exec(source, scope)
    loop = numba.njit(parallel=True, fastmath=True)(scope["add"])
    return lambda *arrays: loop(np.empty(len(arrays[0])), *arrays)
