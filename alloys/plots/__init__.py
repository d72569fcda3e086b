"""Draw plots.

Callers describe a plot with ``spec.Plot``. ``layout.lay_out`` turns that into a ``shapes.Drawing``,
and ``svg``, ``png`` and ``pdf`` each paint a drawing without deciding where anything goes.
"""
