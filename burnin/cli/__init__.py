"""The ``burnin`` command. Each subcommand's module has ``configure(parser)`` and ``run(args)``."""

import argparse
import importlib
import importlib.util
import sys
from collections.abc import Sequence

from burnin.errors import BurninError, InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    parser = argparse.ArgumentParser(prog="burnin")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in ("plan", "fit", "reproduce"):
        if importlib.util.find_spec(f"burnin.cli.{name}"):
            module = importlib.import_module(f"burnin.cli.{name}")
            command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
            module.configure(command)
            command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except BurninError as error:
        print(f"burnin: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
