"""The ovens-xl command: arguments and exit codes."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..domain.faults import InputError
from ..domain.words import counted

DONE, OUR_FAULT, BAD_INPUT, DOES_NOT_FIT, INTERRUPTED = 0, 1, 2, 3, 130
_PLANNING = {
    "solve": "plan the ovens: Gantt, loads and occupancy",
    "underfill": "plan the ovens, and from them the underfill machines",
    "month": "plan each period's days together, in the fewest runs",
    "headroom": "how many more units a day of each product fit",
    "promise": "headroom, answers to the Requests sheet, and risk",
    "pin": "pin the runs of a solved workbook up to a cycle, to replan the rest of the day",
}


def run() -> NoReturn:
    if (code := main()) == INTERRUPTED:
        sys.stderr.flush()
        os._exit(code)  # An orderly exit would wait for HiGHS.
    sys.exit(code)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # An old Windows console cannot show every name.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that nothing here uses.
    args = _parser().parse_args(arguments)
    try:
        code: int = args.run(args)
        sys.stdout.flush()
        return code
    except InputError as error:
        if len(error.faults) > 1:
            _tell(f"{counted(len(error.faults), 'fault')} to mend:")
        _tell(*error.faults, *getattr(error, "__notes__", ()))
        return BAD_INPUT
    except KeyboardInterrupt:
        _tell("Stopped. No file was changed.")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except Exception as error:
        from ..log import apology

        _tell(apology(error))
        return OUR_FAULT


def _parser() -> argparse.ArgumentParser:
    epilog = "Exit codes: 0 done, 2 bad input or usage, 3 results written but something does not fit, 1 our own fault."
    parser = argparse.ArgumentParser("ovens-xl", description="Plan cure ovens from an Excel workbook.", epilog=epilog)
    parser.add_argument("--version", action="version", version=f"ovens-xl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    new = commands.add_parser("new", help="write a fresh workbook that holds the case study")
    new.add_argument("file", nargs="?", type=Path, default=Path("OvenPlanner.xlsm"), metavar="FILE")
    new.add_argument("--from", dest="old", type=Path, metavar="OLD", help="take the inputs and plans of this workbook")
    new.set_defaults(run=_new)

    check = commands.add_parser("check", help="list the faults in a workbook's inputs")
    check.add_argument("file", type=Path, metavar="FILE")
    check.add_argument("--orders", type=Path, metavar="EXPORT", help="check an order export with it")
    check.add_argument("--period", metavar="NAME", help="the period of an export that names none")
    check.set_defaults(run=_plan, model="both", time_limit=None, out=None, json=False, live=False, in_place=False)

    for name, purpose in _PLANNING.items():
        command = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.", epilog=epilog)
        command.add_argument(
            "file", nargs="?", type=Path, metavar="FILE", help="the workbook; only --in-place changes it"
        )
        command.add_argument("--model", default="both", metavar="I|II|both", help="default: both")
        command.add_argument("--period", metavar="NAME", help="default: every period")
        command.add_argument("-o", "--out", type=Path, metavar="OUT", help="default: FILE.planned.xlsm or .xlsx")
        command.add_argument("--in-place", action="store_true", help="write into FILE, and keep a backup beside it")
        command.add_argument(
            "--live", action="store_true", help="work on FILE as it is open in Excel, or on the active workbook"
        )
        if name == "pin":
            command.add_argument("--cycle", type=int, required=True, metavar="N", help="the last cycle to pin")
        else:
            command.add_argument("--time-limit", type=float, metavar="S", help="seconds a plan; default: from Settings")
            command.add_argument("--orders", type=Path, metavar="EXPORT", help="take the orders from an ERP export")
            command.add_argument(
                "--json", action="store_true", help="print only JSON; write a workbook only with -o or --in-place"
            )
        command.set_defaults(run=_plan, time_limit=None, orders=None, json=False)

    setup = commands.add_parser("setup", help="connect this Python to Excel")
    setup.add_argument("--undo", action="store_true", help="remove the connection")
    setup.set_defaults(run=_setup)
    doctor = commands.add_parser("doctor", help="say what is wrong with the connection, and how to mend it")
    doctor.add_argument("--try", dest="trial", action="store_true", help="also try it in Excel, and write a report")
    doctor.set_defaults(run=_doctor)
    return parser


def _new(args: argparse.Namespace) -> int:
    from ..template import write_new

    if args.old is None:
        _tell(f"Wrote {write_new(args.file)}")
        return DONE
    from ..actions.renew import renew_file

    written, left_behind = renew_file(args.old, args.file)
    _tell(*(f"Note: {note}" for note in left_behind), f"Wrote {written}. {args.old.name} is as it was.")
    return DONE


def _plan(args: argparse.Namespace) -> int:
    from ..actions.edit import pin
    from ..actions.headless import run_on_file
    from ..actions.outcome import Options
    from ..actions.plan import COMMANDS
    from .progress import progress_bar

    if args.file is None and not args.live:
        raise InputError(f"Name the workbook: ovens-xl {args.command} FILE. To make one, run ovens-xl new.")
    if args.live and args.out:
        raise InputError("--live paints the open workbook, and writes no copy. Leave out -o.")
    if args.live and args.in_place:
        raise InputError("--live paints the open workbook, and saves nothing. Leave out --in-place.")
    action = partial(pin, cycle=args.cycle) if args.command == "pin" else COMMANDS[args.command]
    out = _copy_to_write(args)
    with progress_bar() as progress:
        options = Options(args.model, args.period, args.time_limit, progress)
        if args.live:
            from ..excel.outside import run_on_open_workbook

            outcome = run_on_open_workbook(action, args.file, options, args.orders)
        else:
            outcome = run_on_file(action, args.file, out, options, args.orders, in_place=args.in_place, preview=_tell)
    _tell(*(f"Note: {note}" for note in outcome.notes))
    if outcome.result is not None and args.json:
        print(json.dumps(outcome.result.to_dict()))
    elif outcome.result is not None:
        from .terminal import show

        show(outcome.result)
    _tell(outcome.headline)
    if out or args.in_place:
        _tell(f"Wrote {out or args.file}")
    return DONE if outcome.result is None or outcome.result.fits else DOES_NOT_FIT


def _copy_to_write(args: argparse.Namespace) -> Path | None:
    from ..hosts.file.destinations import default_copy

    if args.out:
        return Path(args.out)
    if args.json or args.live or args.in_place or args.command == "check":
        return None
    return default_copy(args.file)


def _setup(args: argparse.Namespace) -> int:
    from ..installing.machine import Machine
    from ..installing.setup import connect, disconnect

    if args.undo:
        _tell(*disconnect(Machine.this()))
        return DONE
    from ..solver.preparing import prepare, warm_all_kernels
    from .progress import progress_bar

    said = connect(Machine.this())
    with progress_bar() as progress:
        prepare(warm_all_kernels, progress)
    _tell(*said)
    return DONE


def _doctor(args: argparse.Namespace) -> int:
    from ..installing.doctor import examine
    from ..installing.machine import Machine

    machine = Machine.this()
    findings = examine(machine)
    print(*findings, sep="\n", flush=True)
    if args.trial:
        from ..installing.trial_report import try_excel, write_report

        _tell("Trying a scratch workbook in an Excel of its own. Leave that window alone for a minute.")
        tried = try_excel(machine)
        findings += tried
        print(*tried, sep="\n", flush=True)
        _tell(f"Wrote {write_report(machine, findings)}")
    return BAD_INPUT if any(finding.remedy and not finding.advice_only for finding in findings) else DONE


def _tell(*lines: object) -> None:
    for line in lines:
        print(line, file=sys.stderr)
