"""The figures that Inao (2015) prints on clearing."""

from xlcredit.pages.checks import Check
from xlcredit.pages.items import constant

PAPER = "Inao (2015)"
LADDER_ROWS = [[(column > row) - (column < row) for column in range(10)] for row in range(10)]
_LADDER = "{" + ";".join(",".join(map(str, row)) for row in LADDER_ROWS) + "}"
_TABLE_5_3 = f"{_LADDER},{{0;0;0;0}},1,0.2,0.05"
_SEPARATE = ("0.5095791", "0.6124035", "0.8058195", "1.2697636", "3.6509452")
_NETTED_RATIOS = (0.004660318, 0.005648542, 0.007571279, 0.012087629, 0.034802085)
_NETTED_LOSSES = ("0.2397638", "0.2385981", "0.2389204", "0.2390044", "0.2390487")
_BY_TRIAL = "The paper found its ratios by trial. Members 6 to 10 mirror 5 to 1."
_NO_BREAK_EVEN = (
    "The netted column is no break-even: its losses stay below the bilateral 0.2592, and none exists."
)
CHECKS = (
    Check("Section 2.5: least size of a cleared class, 11 dealers", "70%", "=CR_CCP_MIN_RATIO(11)"),
    Check("Section 2.5: least size of a cleared class, 26 dealers", "41.7%", "=CR_CCP_MIN_RATIO(26)"),
    Check(
        "Equation 112: ratio that covers one member",
        "0.3645434",
        f"=CR_CCP_COVER_ONE({_LADDER},1,1,0,0.05)",
        1e-7,
        "The paper leaves out its PD of 5%, rate of 5% and horizon of one year.",
    ),
    Check(
        "Table 5.4: bilateral expected loss", "0.2592084", f"=INDEX(CR_BILATERAL_EL({_TABLE_5_3},0.4,0.05),1)"
    ),
    *(
        Check(
            f"Table 5.4: break-even ratio, member {i}",
            printed,
            f"=INDEX(CR_CCP_BREAK_EVEN({_TABLE_5_3},0.4,0.05),{i})",
            2e-6,
            _BY_TRIAL if i == 1 else "",
        )
        for i, printed in enumerate(_SEPARATE, 1)
    ),
    *(
        Check(
            f"Table 5.4: loss at one netting house, member {i}",
            printed,
            f"=INDEX(CR_CCP_EL({_TABLE_5_3},{constant([*_NETTED_RATIOS, *_NETTED_RATIOS[::-1]])},0.05,1,"
            f"TRUE),{i})",
            1e-3,
            _NO_BREAK_EVEN if i == 1 else "",
        )
        for i, printed in enumerate(_NETTED_LOSSES, 1)
    ),
)
