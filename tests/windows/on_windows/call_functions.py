"""Runs under Wine in the place of the workbook's VBA: start the function server through xlwings' DLL, and call it."""

import ctypes
import json
import os
import sys
from pathlib import Path

import pythoncom
from xlwings import _xlwindows

job = json.loads(Path(sys.argv[1]).read_text())
book = _xlwindows.get_xl_app_from_hwnd(job["hwnd"]).Workbooks(job["book"])
dll = ctypes.WinDLL(job["dll"])
variant = (ctypes.c_uint64 * 3)()
command = job["command"].encode("mbcs")
if dll.XLPyDLLActivateAuto(variant, command, 1):
    sys.exit(ctypes.wstring_at(variant[1]))
server = pythoncom.ObjectFromAddress(variant[1], pythoncom.IID_IDispatch)


def call(function, arguments):
    """An argument is a value, or a sheet and an address."""
    places = ""
    passed = []
    for argument in arguments:
        if isinstance(argument, dict):
            cells = book.Worksheets(argument["sheet"]).Range(argument["address"])
            places += f"{argument['sheet']}\t{cells.Row}\t{cells.Column}"
            argument = cells._oleobj_
        places += "\n"
        passed.append(argument)
    caller = book.Worksheets("Help").Range("Z1")._oleobj_
    request = "ovens_xl.excel.functions", function, [places, *passed], book._oleobj_, caller
    return server.Invoke(server.GetIDsOfNames("CallUDF"), 0, pythoncom.DISPATCH_METHOD, True, *request)


Path(sys.argv[1]).write_text(json.dumps([call(*each) for each in job["calls"]]))
dll.XLPyDLLActivateAuto(variant, command, -1)
os._exit(0)
