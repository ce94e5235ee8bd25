"""The Python target: a package of calculators that needs only NumPy. Start at ``package``."""
