"""The equations of the Pier 8 worked example."""
