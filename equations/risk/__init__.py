"""From exposure to hazard and risk."""
