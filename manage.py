#!/usr/bin/env python
"""Runs a console command from a checkout. `axis-console` is the installed form."""

from config.cli import main

if __name__ == "__main__":
    main()
