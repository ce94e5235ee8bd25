import dask
import dask.array as da
import numpy as np
import pytest
import xarray as xr
from dask.distributed import Client, LocalCluster

from dosebook.generated import CalculatorWarning, RangeError, intake, nepm
from dosebook.generated.inverse import intake as back

from support import CHILD, PER_MG_KG, close

SOIL = np.arange(12.0).reshape(3, 4)


def grid(values):
    return xr.DataArray(
        values, coords={"y": [5, 6, 7], "x": ("x", [1, 2, 3, 4], {"units": "m"})}, dims=("y", "x")
    )


def test_xarray_keeps_its_coordinates_and_broadcasts_by_name():
    weight = xr.DataArray([15, 30, 15], coords={"y": [5, 6, 7]})
    result = intake.soil_ingestion(C_s=grid(SOIL), **CHILD | {"BW": weight})
    assert (
        result.dims == ("y", "x")
        and result.x.attrs == {"units": "m"}
        and result.attrs == {"units": "mg/kg/day"}
    )
    assert result.sel(y=6, x=2).item() == close(5 * PER_MG_KG / 2)
    with pytest.raises(ValueError, match="align"):
        intake.soil_ingestion(C_s=grid(SOIL), **CHILD | {"BW": weight.assign_coords(y=[1, 2, 3])})
    with pytest.warns(CalculatorWarning, match="labelled 'ug/kg'"):
        intake.soil_ingestion(C_s=grid(SOIL).assign_attrs(units="ug/kg"), **CHILD)


def test_dask_stays_lazy_and_reports_a_bad_value_at_its_place_in_the_whole():
    soil = SOIL.copy()
    soil[2, 3] = -1
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("it was computed")):
        result = intake.soil_ingestion(C_s=grid(da.from_array(soil, chunks=2)), **CHILD)
        with pytest.raises(RangeError, match="BW"):
            intake.soil_ingestion(C_s=da.from_array(soil), **CHILD | {"BW": 0})
    assert result.data.chunks == ((2, 1), (2, 2))
    with pytest.raises(RangeError, match=r"position \(2, 3\)"):
        result.compute()


def test_a_masked_dask_array_stays_missing_when_it_is_broadcast():
    soil = da.from_array(np.ma.array([9999, 1], mask=[True, False]), asarray=False)
    found = intake.soil_ingestion(C_s=soil, **CHILD | {"BW": np.array([[15], [15]])}).compute()
    assert found == close(np.array([[np.nan, PER_MG_KG]] * 2))


def test_on_a_cluster_of_worker_processes():
    soil = np.random.default_rng(0).uniform(0, 100, (1000, 600))
    lazy = da.from_array(soil, chunks=(500, 600))
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster),
    ):
        doses = intake.soil_ingestion(C_s=lazy, **CHILD)
        summed = nepm.intake_factor_volatile(
            alpha=lazy / 100, groups={"all": {"ET_i": 24, "EF": 365, "ED": 70}}
        )
        found = dask.compute(doses, back.soil_ingestion_for_C_s(intake=doses, **CHILD), summed)
    np.testing.assert_allclose(found, [soil * PER_MG_KG, soil, soil / 100], rtol=1e-12)
