"""What Wine and the stand-in cannot do, filled in for each Python that a test starts.

Wine cannot reach an object through its window, has no one to press a dialog's button, and lists no processes. The
stand-in has no type library, without which pywin32 takes no named arguments.
"""

import json
import subprocess
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from types import MethodType

WINDOWS = Path("C:/excel windows")
EVENTS = Path("C:/events.jsonl")
NAMED = "<named>"
PROTECTED_VIEW = "\n\n\nEXCEL.EXE 4711 Console 1 90,000 K\n"


def key_of(hwnd):
    return f"{{{hwnd:08X}-0E0E-0000-0000-000000000000}}"


def record(**event):
    with EVENTS.open("a") as events:
        print(json.dumps(event), file=events)


class AfterImport:
    """Fills the gaps when a program imports xlwings' back end. A program that does not must stay without it."""

    def find_spec(self, name, path, target=None):
        if name != "xlwings._xlwindows":
            return None
        spec = PathFinder.find_spec(name, path)
        load = spec.loader.exec_module
        spec.loader.exec_module = lambda module: (load(module), fill_in(module))
        return spec


def watch():
    sys.meta_path.insert(0, AfterImport())


def fill_in(_xlwindows):
    import pythoncom
    import win32api
    from win32com.client import CDispatch, Dispatch

    def from_window(hwnd):
        found = pythoncom.CoCreateInstance(key_of(hwnd), None, pythoncom.CLSCTX_LOCAL_SERVER, pythoncom.IID_IDispatch)
        return _xlwindows.COMRetryObjectWrapper(Dispatch(found)).Application

    def message_box(hwnd, prompt, title, style):
        record(dialog=prompt)
        return 6 if style & 4 else 1  # Yes, or OK

    def run(command, *arguments, usual=subprocess.run, **options):
        if command[0] == "taskkill":
            record(killed=command[2])
        if command[0] in ("tasklist", "taskkill"):
            return subprocess.CompletedProcess(command, 0, PROTECTED_VIEW)
        return usual(command, *arguments, **options)

    def member(dispatch, name, usual=CDispatch.__getattr__):
        found = usual(dispatch, name)
        if not isinstance(found, MethodType) or name.startswith("_"):
            return found

        def method(_, *arguments, **named):
            return found(*arguments, *([NAMED] if named else []), *(part for pair in named.items() for part in pair))

        return MethodType(method, dispatch)

    _xlwindows.get_xl_app_from_hwnd = from_window
    _xlwindows.get_excel_hwnds = lambda: (int(path.name) for path in WINDOWS.glob("*"))
    _xlwindows.is_hwnd_xl_app = lambda hwnd: False
    _xlwindows.win32process.GetWindowThreadProcessId = lambda hwnd: (0, hwnd)
    win32api.MessageBox = message_box
    subprocess.run = run
    CDispatch.__getattr__ = member
