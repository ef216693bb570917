"""Whether this Python can serve Excel. install.cmd runs this file on each Python that it finds.

So it imports nothing of ours, and keeps to what an old Python can read.
"""

import sys
import sysconfig

_GET_ONE = 'Use the xlcredit zip that brings its own Python, or python.org\'s "Windows installer (64-bit)".'


def objection(version: "tuple[int, ...]", platform: str, home: str) -> str:
    """Empty where there is none."""
    if version < (3, 11):
        return "xlcredit needs Python 3.11 or later. " + _GET_ONE
    if "\\windowsapps\\pythonsoftwarefoundation.python." in home.lower():
        return (
            "This Python is from the Microsoft Store. It hides what it writes to AppData and the registry, "
            "so Excel would never see the add-in. " + _GET_ONE
        )
    if platform == "win32":
        return (
            "This Python is 32-bit, and SciPy has no packages for it. A 64-bit Python serves 32-bit Excel "
            "too. " + _GET_ONE
        )
    if platform == "win-arm64":
        return (
            "This Python is for ARM64, and formualizer has no package for it. Windows 11 on Arm runs the "
            "usual x64 Python. " + _GET_ONE
        )
    return ""


def objection_to_this_python() -> str:
    return objection(sys.version_info[:2], sysconfig.get_platform(), sys.base_prefix)


if __name__ == "__main__":
    sys.exit(objection_to_this_python() or 0)
