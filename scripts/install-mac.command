#!/bin/sh
# Double-click to install Oven Planner for this user. Run it with --undo to remove it.
here=$(dirname "$0")
PATH="$PATH:/Library/Frameworks/Python.framework/Versions/Current/bin:/opt/homebrew/bin:/usr/local/bin"
for python in python3.14 python3.13 python3.12 python3.11 python3; do
    if "$python" "$here/install.py" --check >/dev/null 2>&1; then
        exec "$python" "$here/install.py" "$@"
    fi
done
python3 "$here/install.py" --check 2>/dev/null
echo "No suitable Python was found."
echo "Get Python 3.11 or later from python.org. Then double-click this file again."
exit 2
