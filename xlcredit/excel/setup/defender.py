"""Defender's attack surface rules that can stop the add-in.

They act on Excel alone, so a check that starts Python from a prompt passes in spite of them.
"""

from xlcredit.excel.setup.registration import read_value

RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_STOPPING_MODES = {"1": "blocks", "6": "warns and blocks"}  # 0 is off, and 2 only logs
_POLICIES = r"SOFTWARE\Policies\Microsoft\Windows Defender"
_EXPLOIT_GUARD = r"Windows Defender Exploit Guard\ASR\Rules"


def _mode(rule: str) -> str:
    """From Group Policy, Intune or the local setting, whichever has it first."""
    intune = str(read_value(rf"{_POLICIES}\Policy Manager", "ASRRules", machine_wide=True) or "")
    from_intune = dict(entry.lower().partition("=")[::2] for entry in intune.split("|"))
    modes = (
        read_value(rf"{_POLICIES}\{_EXPLOIT_GUARD}", rule, machine_wide=True),
        from_intune.get(rule),
        read_value(rf"SOFTWARE\Microsoft\Windows Defender\{_EXPLOIT_GUARD}", rule, machine_wide=True),
    )
    return next((str(mode).strip() for mode in modes if mode is not None), "0")


def rules_in_force() -> list[str]:
    modes = {rule: _mode(rule) for rule in RULES}
    return [
        f'"{RULES[rule]}" ({rule}) {_STOPPING_MODES[mode]}'
        for rule, mode in modes.items()
        if mode in _STOPPING_MODES
    ]
