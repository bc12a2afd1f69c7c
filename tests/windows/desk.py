"""A PC under Wine with the stand-in for Excel on it. The stand-in's objects live here, and COM relays reach them."""

import json
import select
import shutil
import socket
import subprocess
import time
from datetime import datetime
from pathlib import Path

from ovens_xl.installing.addin import VERSION_KEY, settings_in
from tests.support.excel import com
from tests.support.excel.application import Application
from tests.support.excel.cells import Range
from tests.windows.on_windows.wine_gaps import NAMED

ON_WINDOWS = Path(__file__).with_name("on_windows")
STARTING_SECONDS = 60
PRESS_SECONDS = 400  # Painting through the relay takes up to a minute on an idle machine.


class Desk:
    def __init__(self, wine, python, office):
        self.wine = wine
        self.python = python
        self.office = office
        self.addin = wine.home / "AppData/Roaming/Microsoft/Excel/XLSTART/OvenPlannerLink.xlam"
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.settimeout(STARTING_SECONDS)
        self._links = {}
        self._relays = []
        self._objects = []
        self._starting = None
        packages = next(path for folder in python.parents[:2] for path in folder.glob("Lib/site-packages"))
        shutil.copy(ON_WINDOWS / "wine_gaps.py", packages)
        hook = "import os; 'STAND_IN' in os.environ and __import__('wine_gaps').watch()\n"
        (packages / "zz_stand_in.pth").write_text(hook)

    def start_excel(self, region="US", shown=True):
        excel = self._starting = Application(self.office, region)
        excel.run_python = lambda book, code: self._run_python(excel, book, code)
        excel.call_function = lambda cell, *call: self.call_functions(cell.Worksheet.Parent, [call])[0]
        excel.local_path = lambda path: self.wine.drive / path[3:].replace("\\", "/")
        port = str(self._listener.getsockname()[1])
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        relay = self.wine.start(self.python, ON_WINDOWS / "relay.py", port, "open" if shown else "closed", **streams)
        self._relays.append(relay)
        link, _ = self._listener.accept()
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._links[link] = link.makefile("rb")
        self._serve_until(lambda: self._starting is None or relay.poll() is not None, STARTING_SECONDS)
        assert relay.poll() is None, relay.stdout.read()
        return excel

    def run(self, *command, **options):
        """Run a program to its end, and answer its calls to Excel meanwhile."""
        environment = {"STAND_IN": "1", **options.pop("environment", {})}
        return self.wine.run(*command, environment=environment, wait=self._serve_until, **options)

    def ovens_xl(self, *arguments, **options):
        return self.run(self.python, "-m", "ovens_xl", *arguments, **options)

    def events(self, kind):
        log = self.wine.drive / "events.jsonl"
        events = map(json.loads, log.read_text().splitlines() if log.exists() else [])
        return [event[kind] for event in events if kind in event]

    def call_functions(self, book, calls):
        settings = settings_in(self.addin)
        name = f"xlwings64-{settings[VERSION_KEY]}.dll"
        dll = next(folder / name for folder in self.python.parents[:2] if (folder / name).exists())
        code = f"import sys, os;{self._prepare(book)}import xlwings; xlwings.serve('$(CLSID)')"
        command = f'"{settings["INTERPRETER_WIN"]}" -B -c "{code}"'
        job = {"hwnd": book.excel.Hwnd, "book": book.Name, "dll": self.wine.path(dll), "command": command}
        (path := self.wine.drive / "functions.json").write_text(json.dumps({**job, "calls": calls}))
        ran = self.run(self.python, ON_WINDOWS / "call_functions.py", path)
        assert ran.code == 0, ran.output
        return json.loads(path.read_text())

    def close(self):
        for link, reader in self._links.items():
            reader.close()
            link.close()
        self._listener.close()
        for relay in self._relays:
            try:
                relay.wait(10)
            except subprocess.TimeoutExpired:
                relay.kill()
        shutil.rmtree(self.wine.drive / "excel windows", ignore_errors=True)
        (self.wine.drive / "events.jsonl").unlink(missing_ok=True)

    def _prepare(self, book):
        paths = f"False;{self.wine.path(book.path)};{self.wine.path(self.addin)};;;;".replace("\\", "\\\\")
        return f'import xlwings.utils;xlwings.utils.prepare_sys_path(\\"{paths}\\"); '

    def _run_python(self, excel, book, code):
        """The command line that the add-in's RunPython puts together, from the settings in the installed add-in."""
        python = settings_in(self.addin)["INTERPRETER_WIN"]
        folder = python.rpartition("\\")[0]
        options = f'--wb="{book.Name}" --from_xl=1 --app="C:\\Office\\Microsoft Excel" --hwnd="{excel.Hwnd}"'
        line = f'cmd.exe /C C: & cd "{folder}" & "{python}" -B -c "{self._prepare(book)}{code}"  {options}'
        # Wine would quote the line afresh if it were given as arguments.
        starter = (
            "import os, subprocess; os._exit(subprocess.call(os.environ['LINE'], env={**os.environ, 'STAND_IN': '1'}))"
        )
        return self.wine.run(
            self.python, "-c", starter, environment={"LINE": line}, wait=self._serve_until, seconds=PRESS_SECONDS
        )

    def _serve_until(self, is_done, seconds):
        deadline = time.monotonic() + seconds
        while not is_done():
            if time.monotonic() > deadline:
                raise subprocess.TimeoutExpired("a program that calls Excel", seconds)
            for link in select.select(list(self._links), [], [], 0.05)[0]:
                if line := self._links[link].readline():
                    link.sendall(json.dumps(self._reply(json.loads(line))).encode() + b"\n")
                else:
                    del self._links[link]

    def _reply(self, request):
        try:
            return {"result": self._sent(self._result(request))}
        except com.ExcelError as error:
            return {"code": error.code, "message": str(error)}

    def _result(self, request):
        if "hwnd" in request:
            self._starting.Hwnd = request["hwnd"]
            return self._starting
        if "ready" in request:
            self._starting = None
            return None
        target = self._received(request["target"])
        if "find" in request:
            return com.require_member(target, request["find"])
        if "items" in request:
            return target.items()
        arguments = self._received(request["arguments"])
        named = {}
        if NAMED in arguments:
            at = arguments.index(NAMED)
            arguments, named = arguments[:at], dict(zip(arguments[at + 1 :: 2], arguments[at + 2 :: 2], strict=True))
        return com.invoke(target, request["name"], request["locale"], request["kind"], arguments, named)

    def _sent(self, value):
        if isinstance(value, list | tuple):
            return list(map(self._sent, value))
        if isinstance(value, datetime):
            return {"date": value.isoformat()}
        if not isinstance(value, com.Object):
            return value
        self._objects.append(value)
        return {"object": len(self._objects) - 1, "is_range": isinstance(value, Range)}

    def _received(self, value):
        if isinstance(value, list):
            return list(map(self._received, value))
        if isinstance(value, dict):
            return datetime.fromisoformat(value["date"]) if "date" in value else self._objects[value["object"]]
        return value
