"""Daily chemical intake by each pathway."""
