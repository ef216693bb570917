"""Invented loans, and a history drawn from the invented matrix."""

import random
from datetime import date, timedelta
from typing import Any

from xlcredit.templates.matrix import SAMPLE_GRADES, SAMPLE_PER_CENT


def loans() -> list[tuple[Any, ...]]:
    """Name, exposure, rating, LGD, years left, stage, interest rate and repayment."""
    draw = random.Random(4).random  # the one method whose numbers Python promises to keep
    places = (0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 6, 7)
    return [
        (
            f"Loan {number}",
            round(2e7 * (0.15 + draw() ** 2) / (1 + place / 2), -5),
            SAMPLE_GRADES[place],
            (0.25, 0.4, 0.45)[number % 3],
            round(1 + 9 * draw(), 1),
            3 if place == 7 else 2 if place == 6 or (place > 3 and number % 3 == 0) else 1,
            round(0.035 + 0.006 * place, 3),
            ("bullet", "annuity", "linear")[int(3 * draw())],
        )
        for number, place in enumerate(places, 1)
    ]


def history() -> list[tuple[str, date, str]]:
    """A first rating for each borrower, and any change at its yearly reviews."""
    draw = random.Random(1).random
    rows = []
    for number in range(70):
        place, day = number % 7, date(2016, 1, 1) + timedelta(int(365 * draw()))
        rows.append((f"Firm {number + 1}", day, SAMPLE_GRADES[place]))
        for _ in range(9):
            day += timedelta(365)
            chance = 100 * draw()
            new = next(i for i in range(8) if chance <= sum(SAMPLE_PER_CENT[place][: i + 1]) + 1e-9)
            if new != place:
                rows.append((f"Firm {number + 1}", day, SAMPLE_GRADES[new]))
            if (place := new) == 7:
                break
    return rows
