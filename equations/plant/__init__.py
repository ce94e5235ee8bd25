"""Soil-to-plant concentration factors."""
