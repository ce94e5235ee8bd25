"""Maps cadmium's hazard quotient from soil ingestion over a grid, lazily.

The concentrations are made up: one hot spot. The exposure is that of the NEPM's land use A.
Open a dask.distributed Client first, and the same code runs on that cluster.
"""

import numpy as np
import xarray as xr

from dosebook.generated import intake, risk

metres = np.arange(0, 200, 0.1)
east = xr.DataArray(metres, coords={"east": metres}).chunk(1000)
north = xr.DataArray(metres, coords={"north": metres}).chunk(1000)
soil = 2 + 94 * np.exp(-((east - 120) ** 2 + (north - 80) ** 2) / 800)  # mg/kg

dose = intake.soil_ingestion(C_s=soil, IR_s=100, EF=365, ED=6, BW=15, AT=2190)
quotient = risk.hazard_quotient(intake=dose, TRV=0.0008, BI=0.6).compute()

print(f"Highest hazard quotient: {float(quotient.max()):.2f}")
print(f"Area above 1: {int((quotient > 1).sum()) * 0.1**2:.0f} m2")
