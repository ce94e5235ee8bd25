"""The ASTM model of vapour from soil and groundwater."""
