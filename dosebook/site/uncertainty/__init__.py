"""Monte Carlo simulation and sensitivity analysis."""
