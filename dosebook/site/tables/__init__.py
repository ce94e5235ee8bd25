"""Tables of samples: ``grid`` reads cells, ``columns`` and ``numbers`` make sense of them,
``evaluation`` runs the calculators and ``output`` writes the rows.
"""
