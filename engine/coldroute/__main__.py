"""`python -m coldroute`, for where the command is not on the PATH."""

from coldroute.cli.main import main

main()
