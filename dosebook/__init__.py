"""The equations used to assess health risk from contaminated land."""

__version__ = "0.1.0"
