"""Lets ``python -m cads`` run the ``cads`` command."""

from cads.cli import main

main()
