"""The `analyze` command: recordings in, a result out, with no database."""

import argparse
import atexit
import gc
import json
import math
import os
import shlex
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from analysis.answers import Answers, FileAnswers, NeedsInput, Question
from analysis.channels import SIDES
from analysis.errors import AnalysisError

if TYPE_CHECKING:
    from analysis.pipeline import Options

OLDEST_YEARS = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the recordings of one session")
    add("--json", action="store_true", help="print the result as JSON")
    add("--each", action="store_true", help="analyse every file alone; print one JSON line each")
    add("--reference", metavar="NAME", help="a built-in reference, or an exported reference file")
    add("--sex", choices=["female", "male", "other", "unknown"], help="to match the reference")
    add("--age", type=float, metavar="YEARS", help="to match the reference")
    add = parser.add_argument_group("what the files do not say").add_argument
    add("--rate", type=float, metavar="HZ", help="the sampling rate of a file without times")
    add("--side", choices=SIDES, help="the leg of columns that name none")
    for flag, metavar, meaning in [
        ("--map", "COLUMN=CHANNEL", "what a column holds, such as left_knee, or ignore"),
        ("--sign", "COLUMN=-1", "-1 where flexion is negative in a column, 1 where it is positive"),
        ("--trial", "FILE=NAME", "files with the same trial name share a clock"),
    ]:
        add(flag, action="append", default=[], metavar=metavar, help=f"{meaning}; repeatable")


def run(args: argparse.Namespace) -> int:
    # Loading SciPy makes many lasting objects. Walking them again and again, and once more at
    # exit, would take the collector a tenth of the command's time.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    try:
        options = _options(args)
        status = _each(args.files, options) if args.each else _session(args, options)
        sys.stdout.flush()
    except AnalysisError as error:
        print(_refusal(error), file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def _session(args: argparse.Namespace, options: "Options") -> int:
    from analysis import pipeline
    from analysis.readers import paths
    from gaitclinic.summary import summary

    outcome = pipeline.run(paths.sources(args.files), options)
    text = json.dumps(outcome.result, indent=2, allow_nan=False) if args.json else summary(outcome)
    # A terminal that lacks σ or ° gets a question mark in its place, not a traceback.
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))
    return 0


def _each(files: Sequence[str], options: "Options") -> int:
    from tqdm import tqdm

    failed = 0
    for path in tqdm(files, unit="file", leave=False, disable=None):
        line = _line(path, options)
        failed += "error" in line
        tqdm.write(json.dumps(line, allow_nan=False))
        sys.stdout.flush()
    if failed:
        print(f"{failed} of {len(files)} files failed: see `error` in each line.", file=sys.stderr)
    return 1 if failed else 0


def _line(path: str, options: "Options") -> dict[str, object]:
    from analysis import pipeline
    from analysis.readers import paths

    try:
        return {"file": path, **pipeline.run(paths.sources([path]), options).result}
    except AnalysisError as error:
        return {"file": path, "error": _refusal(error), "code": error.code}
    except Exception as error:  # A fault of ours with one file must not cost the rest of a batch.
        message = f"{path} met a fault in Gait Clinic ({error!r}). Analyse it alone for details."
        return {"file": path, "error": message, "code": "internal"}


def _options(args: argparse.Namespace) -> "Options":
    from analysis import pipeline, references
    from analysis.readers import paths

    if args.age is not None and not 0 <= args.age <= OLDEST_YEARS:
        raise AnalysisError("bad_option", f"--age takes years from 0 to {OLDEST_YEARS}.")
    trials = _pairs(args.trial, "--trial FILE=NAME")
    return pipeline.Options(
        answers=Answers(everywhere=_said(args), trials=paths.by_name(trials, args.files)),
        reference=None if args.reference is None else references.load(args.reference),
        sex=args.sex,
        age_years=args.age,
    )


def _said(args: argparse.Namespace) -> FileAnswers:
    signs = _pairs(args.sign, "--sign COLUMN=-1")
    if not set(signs.values()) <= {"1", "+1", "-1"}:
        raise AnalysisError("bad_option", "--sign takes COLUMN=-1 or COLUMN=1.")
    said = FileAnswers(
        columns=_pairs(args.map, "--map COLUMN=CHANNEL"),
        signs={column: int(sign) for column, sign in signs.items()},
    )
    if args.rate is not None:
        if not 0 < args.rate < math.inf:
            raise AnalysisError("bad_option", "--rate takes samples a second, such as 100.")
        said["rate_hz"] = args.rate
    if args.side:
        said["side"] = args.side
    return said


def _pairs(given: Sequence[str], usage: str) -> dict[str, str]:
    pairs = {}
    for text in given:
        key, _, value = (part.strip() for part in text.rpartition("="))
        if not key or not value:
            raise AnalysisError("bad_option", f"“{text}” is not understood. Write {usage}.")
        pairs[key] = value
    return pairs


def _refusal(error: AnalysisError) -> str:
    if not isinstance(error, NeedsInput):
        return error.message
    return "\n".join(f"{asked['text']} Answer with {_flag(asked)}." for asked in error.questions)


def _flag(question: Question) -> str:
    """The flag that answers a question, ready to paste."""
    column, guess = question["column"], question["guess"]
    flag = {
        "rate": "--rate HZ",
        "side": "--side left or --side right",
        "column": f"--map {shlex.quote(f'{column}=CHANNEL')}, or ignore as the channel",
        "sign": f"--sign {shlex.quote(f'{column}=-1')} or --sign {shlex.quote(f'{column}=1')}",
        "trial": f"--trial {shlex.quote(question['file'] + '=NAME')}",
    }[question["kind"]]
    return f"{flag} (our guess: {guess})" if guess else flag
