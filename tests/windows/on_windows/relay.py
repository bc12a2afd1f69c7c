"""Runs under Wine as one Excel: a real COM server that passes each call to the stand-in, over a local socket.

relay.py PORT open|closed. A closed Excel shows no window, and waits to be started as Excel.Application.
"""

import json
import os
import select
import socket
import sys
import winreg
from datetime import UTC, datetime

import pythoncom
import pywintypes
import win32event
import winerror
from win32com.server import policy, util
from win32com.server.exception import COMException
from wine_gaps import WINDOWS, key_of

EXCEL = "{00024500-0000-0000-C000-000000000046}"
RANGE = "{00020846-0000-0000-C000-000000000046}"
FIRST_ID = 1000
link = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
replies = link.makefile("rb")
names = []


def ask(**request):
    """While a macro runs, its Python calls back, so messages are taken until the reply comes."""
    link.sendall(json.dumps(request).encode() + b"\n")
    while request.get("name") in ("Run", "Formula") and not select.select([link], [], [], 0)[0]:
        wait(10)
    reply = json.loads(replies.readline())
    if reply.get("code") == winerror.DISP_E_EXCEPTION:
        raise COMException(desc=reply["message"], scode=-2146827284, source="Microsoft Excel")
    if "code" in reply:
        raise COMException(scode=reply["code"])
    return received(reply["result"])


def wait(milliseconds):
    win32event.MsgWaitForMultipleObjects([], 0, milliseconds, win32event.QS_ALLINPUT)
    pythoncom.PumpWaitingMessages()


def sent(value):
    if isinstance(value, tuple):
        return list(map(sent, value))
    if isinstance(value, datetime):
        return {"date": value.replace(tzinfo=None).isoformat()}
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return util.unwrap(value)
    return value


def received(value):
    if isinstance(value, list):
        return list(map(received, value))  # pywin32 would take a tuple for several results.
    if isinstance(value, dict) and "date" in value:
        return datetime.fromisoformat(value["date"]).replace(tzinfo=UTC)
    return util.wrap(value, usePolicy=Relay) if isinstance(value, dict) else value


def type_of_a_range():
    """xlwings tells a range among a function's arguments by the id of its type."""
    library = pythoncom.CreateTypeLib2(3, os.path.expandvars(rf"%TEMP%\{os.getpid()}.tlb"))
    library.SetGuid(pythoncom.CreateGuid())
    kind = library.CreateTypeInfo("Range", pythoncom.TKIND_DISPATCH)
    kind.SetGuid(pywintypes.IID(RANGE))
    return library, kind.QueryInterface(pythoncom.IID_ITypeInfo)


class Relay(policy.BasicWrapPolicy):
    def _wrap_(self, target):
        super()._wrap_(target)
        self._obj_ = target

    def _GetTypeInfoCount_(self):
        return int(self._obj_["is_range"])

    def _GetTypeInfo_(self, index, locale):
        if not self._obj_["is_range"]:
            raise COMException(scode=winerror.E_NOTIMPL)
        return 0, range_type

    def _getdispid_(self, name, flags):
        ask(target=self._obj_, find=name)
        if name not in names:
            names.append(name)
        return FIRST_ID + names.index(name)

    def _invokeex_(self, member, locale, kind, arguments, named, provider):
        if member == pythoncom.DISPID_NEWENUM:
            return util.NewEnum(ask(target=self._obj_, items=True))
        name = "Item" if member == pythoncom.DISPID_VALUE else names[member - FIRST_ID]
        return ask(target=self._obj_, name=name, locale=locale, kind=kind, arguments=sent(arguments))


def offer(key):
    """Whoever creates an object of this class gets the application."""
    policy.DefaultPolicy._CreateInstance_ = lambda *_: application
    factory = pythoncom.MakePyFactory(key)
    return pythoncom.CoRegisterClassObject(key, factory, pythoncom.CLSCTX_LOCAL_SERVER, pythoncom.REGCLS_MULTIPLEUSE)


hwnd = os.getpid()  # Wine has no windows here, so a process stands for its window.
type_library, range_type = type_of_a_range()
application = ask(hwnd=hwnd)
offers = [offer(key_of(hwnd))]
if sys.argv[2] == "open":
    WINDOWS.mkdir(exist_ok=True)
    (WINDOWS / str(hwnd)).touch()
else:
    with winreg.CreateKey(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID") as entry:
        winreg.SetValueEx(entry, "", 0, winreg.REG_SZ, EXCEL)
    offers.append(offer(EXCEL))
ask(ready=True)
while not select.select([link], [], [], 0)[0]:  # The link is closed when the test is over.
    wait(100)
for each in offers:
    pythoncom.CoRevokeClassObject(each)
os._exit(0)
