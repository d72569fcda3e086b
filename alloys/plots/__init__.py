"""Draw plots.

Callers describe a plot with ``spec.Plot``. ``layout.lay_out`` turns that into a ``shapes.Drawing``,
which is a list of positioned shapes. ``svg``, ``png`` and ``pdf`` each paint a drawing in their
own file format.
"""
