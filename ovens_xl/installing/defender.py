"""Microsoft Defender's rules that stop the buttons, wherever a company has set them."""

from collections.abc import Iterator

from .machine import Machine

RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BY_RULE = r"Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_GROUP_POLICY = rf"SOFTWARE\Policies\Microsoft\{_BY_RULE}"
_LOCAL = rf"SOFTWARE\Microsoft\{_BY_RULE}"
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_BLOCKING = ("1", "6")
"""Block, and Warn, which blocks until the user allows it. 2 only audits."""


def blocking_rules(machine: Machine) -> Iterator[str]:
    intune = _intune_modes(machine)
    for rule, name in RULES.items():
        policies = [machine.registry("HKEY_LOCAL_MACHINE", _GROUP_POLICY, rule), intune.get(rule)]
        modes = [str(mode) for mode in policies if mode is not None]
        if not modes:  # A policy overrules what was set on the PC itself.
            modes = [str(machine.registry("HKEY_LOCAL_MACHINE", _LOCAL, rule))]
        if any(mode in _BLOCKING for mode in modes):
            yield name


def _intune_modes(machine: Machine) -> dict[str, str]:
    """Intune keeps all rules in one text, as id=1|id=2."""
    text = str(machine.registry("HKEY_LOCAL_MACHINE", _INTUNE, "ASRRules") or "")
    modes = {}
    for entry in text.lower().split("|"):
        rule, _, mode = entry.partition("=")
        modes[rule.strip(" {}")] = mode.strip()
    return modes
