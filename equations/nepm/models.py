"""The two worked examples, each as one model from its first inputs to the HIL."""

from dataclasses import replace

from ..common import HOURS_A_DAY
from ..declare import Model
from . import dust, levels
from .variables import AT_NT, HIL_dermal, HIL_dust, HIL_ingestion, HIL_plant

HIL_uptake = replace(levels.HIL_unadjusted, name="HIL_uptake", latex="")
EMISSION_FACTORS = (dust.wind_ratio, dust.wind_function, dust.pef_outdoor, dust.pef_indoor)

soil_hil_threshold = Model(
    "Soil HIL for a threshold contaminant, as derived for cadmium",
    levels.averaging_time,
    levels.hil_ingestion_threshold.using(HIL=HIL_ingestion),
    levels.hil_dermal_threshold.using(HIL=HIL_dermal),
    *EMISSION_FACTORS,
    levels.averaging_time_hours,
    levels.hil_dust_threshold.using(HIL=HIL_dust),
    levels.plant_uptake_factor,
    levels.hil_plant_threshold.using(HIL=HIL_uptake),
    levels.hil_plant_adjusted.using(HIL=HIL_plant, HIL_plant=HIL_uptake),
    levels.hil_combined,
)
soil_hil_nonthreshold = Model(
    "Soil HIL for a non-threshold contaminant, as derived for benzo(a)pyrene",
    levels.intake_factor_ingestion,
    levels.hil_ingestion_nonthreshold.using(HIL=HIL_ingestion),
    levels.intake_factor_dermal,
    levels.hil_dermal_nonthreshold.using(HIL=HIL_dermal),
    *EMISSION_FACTORS,
    levels.intake_factor_dust.using(AT_NT=AT_NT * HOURS_A_DAY),
    levels.unit_risk_from_oral,
    levels.hil_dust_nonthreshold.using(HIL=HIL_dust),
    levels.hil_combined.without("HIL_plant"),
    fixed=[levels.InhR, levels.BW_adult],
)
