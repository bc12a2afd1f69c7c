@echo off
rem Double-click to install Oven Planner for this user. Run it with --undo to remove it.
setlocal
if not exist "%~dp0install.py" (
    echo Unpack the whole zip file first: right-click it and choose Extract All.
    goto finish
)
for %%P in ("py -3" "python" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do (
    %%~P "%~dp0install.py" --check >nul 2>&1 && (
        %%~P "%~dp0install.py" %*
        goto finish
    )
)
py -3 "%~dp0install.py" --check 2>nul || python "%~dp0install.py" --check 2>nul
echo No suitable Python was found.
echo Get Python 3.11 or later from python.org: choose "Windows installer (64-bit)", not the Microsoft Store.
echo It needs no admin rights. Then double-click this file again.
:finish
pause
