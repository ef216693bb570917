"""Every worksheet function by its name."""

from xlcredit.calls.declaration import Family, Function

FUNCTIONS: dict[str, Function] = {}


def family_called(title: str) -> Family:
    return Family(title, FUNCTIONS)
