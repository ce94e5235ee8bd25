"""Gathers the declarations into the built-in registry."""

from .core.registry import Registry
from .dermal import model_1992, model_2004
from .intake import pathways
from .nepm import dust, exposure, levels, models
from .pier8 import doses
from .plant import uptake
from .risk import characterisation
from .vapour import diffusion, volatilisation

registry = Registry()
registry.add_modules("nepm", "Health investigation levels", levels, dust, models)
registry.add_modules("plant", "Uptake by plants", uptake)
registry.add_modules("intake", "Chemical intake", pathways)
registry.add_modules("vapour", "Vapour migration", diffusion, volatilisation)
registry.add_modules("dermal", "Absorption through the skin", model_1992, model_2004)
registry.add_modules("pier8", "Pier 8 exposure estimates", doses)
registry.add_modules("risk", "Hazard and risk", characterisation)
registry.add_modules("exposure", "Forward forms of the HILs", exposure)
