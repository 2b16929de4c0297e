import argparse


def add_processes(parser: argparse.ArgumentParser, flag: str, default: int, what: str) -> None:
    text = f"how many {what}; {default} unless given"
    parser.add_argument(flag, type=_count, default=default, metavar="N", help=text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(text)
