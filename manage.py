#!/usr/bin/env python
"""Django's own command line, for development. Unlike ``cads`` it prepares no database."""

import os

from django.core.management import execute_from_command_line

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cads.settings")
    execute_from_command_line()
