"""The property chart: one property against another, for every dataset that a search finds.

``query`` reads the parameters, ``charts`` works out the points, the box and the ranking, and
``layout`` positions them. ``svg`` prepares that layout for the page, and ``downloads`` for a file.
"""
