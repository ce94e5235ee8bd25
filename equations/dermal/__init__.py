"""The dose absorbed through the skin."""
