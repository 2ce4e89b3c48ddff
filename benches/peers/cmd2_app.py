"""The benchmark's app on cmd2. Its argument is the number of further commands."""
import argparse
import sys
from collections.abc import Callable

import cmd2


class App(cmd2.Cmd):
    pass


def make_command() -> Callable[..., None]:
    parser = cmd2.Cmd2ArgumentParser(description="Adds two integers")
    parser.add_argument("a", type=int)
    parser.add_argument("b", type=int)
    parser.add_argument("-v", "--verbose", action="store_true")

    def do_add(self: App, args: argparse.Namespace) -> None:
        self.poutput(str(args.a + args.b))

    return cmd2.with_argparser(parser)(do_add)


for suffix in ["", *range(1, int(sys.argv[1]) + 1)]:
    setattr(App, f"do_add{suffix}", make_command())

app = App(allow_cli_args=False)
app.prompt = "B$ "
sys.exit(app.cmdloop())
