@echo off
rem Double-click to install Oven Planner for this user. Run it with --undo to remove it.
rem Paths are always quoted and never inside brackets, so that they may hold any sign.
setlocal DisableDelayedExpansion
set code=2
set "script=%~dp0install.py"
if not exist "%script%" set "script=%~dp0scripts\install.py"
if not exist "%script%" goto packed
if exist "%~dp0python\python.exe" goto bundled

set "found="
for %%P in ("py -3" "python" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do call :consider %%P
if not defined found goto unsuitable
%found% "%script%" %*
set code=%errorlevel%
goto finish

:bundled
"%~dp0python\python.exe" "%script%" %*
set code=%errorlevel%
goto finish

:consider
if defined found goto :eof
%~1 "%script%" --check >nul 2>&1
if "%errorlevel%"=="0" set "found=%~1"
goto :eof

:packed
echo Unpack the whole zip file first: right-click it and choose Extract All.
goto finish

:unsuitable
py -3 "%script%" --check 2>nul
python "%script%" --check 2>nul
echo No suitable Python was found.
echo Get Python 3.11 or later from python.org: choose "Windows installer (64-bit)", not the Microsoft Store.
echo It needs no admin rights. Then double-click this file again.

:finish
pause
exit /b %code%
