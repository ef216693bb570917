"""The one visual style of the templates."""

from typing import Any

NAVY = "#1F3A5F"
GREY = "#5F6B7A"
RULE = "#C9D1DB"
INPUT_BLUE = "#0000FF"
SERIES_COLOURS = (NAVY, "#D9822B", "#2A9D8F", "#B23A48", "#7A6FBE", "#8C8C8C", "#6AAED6")

AMOUNT = "#,##0"
AMOUNT_2 = "#,##0.00"
WHOLE = "0"
AMOUNT_SHORT = '[>=1000000000]#,##0.0,,,"bn";[>=1000000]0.0,,"m";#,##0'  # for a crowded axis
PERCENT = "0.00%"
PERCENT_0 = "0%"
PERCENT_1 = "0.0%"
PERCENT_3 = "0.000%"
DECIMAL_1 = "0.0"
DECIMAL_2 = "0.00"
DECIMAL_4 = "0.0000"
DATE = "d mmm yyyy"
GENERAL = "General"
TEXT = "@"

BASE: dict[str, Any] = {"font_name": "Calibri", "font_size": 11, "valign": "vcenter"}
_RULED = {"bottom": 1, "bottom_color": RULE}
LOOKS: dict[str, dict[str, Any]] = {
    "title": {"font_size": 16, "bold": True, "font_color": NAVY},
    "note": {"font_color": GREY, "text_wrap": True, "valign": "top"},
    "paragraph": {"text_wrap": True, "valign": "top"},
    "heading": {"font_size": 12, "bold": True, "font_color": NAVY},
    "header": {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "align": "right"},
    "header_left": {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True},
    "header_indented": {"bold": True, "font_color": "white", "bg_color": NAVY, "align": "left", "indent": 1},
    "plain": {},
    "plain_right": {"align": "right"},
    "warning": {"bold": True, "font_color": "#B23A48"},
    "label": _RULED,
    "remark": {"font_color": GREY, "text_wrap": True, "indent": 1, **_RULED},
    "unit": {"font_color": GREY, "indent": 1, **_RULED},
    "value": {"align": "right", **_RULED},
    "answer": {"bold": True, "align": "right", **_RULED},
    "verdict": {"bold": True, "font_color": NAVY, "bg_color": "#E8EEF5", "text_wrap": True, "indent": 1},
    "input": {
        "font_color": "#0000FF",
        "bg_color": "#FFF9E5",
        "align": "right",
        "border": 1,
        "border_color": RULE,
    },
    "document_title": {"font_size": 17, "bold": True, "font_color": NAVY, "text_wrap": True},
    "part": {
        "font_size": 14,
        "bold": True,
        "font_color": NAVY,
        "bottom": 2,
        "bottom_color": NAVY,
        "valign": "bottom",
    },
    "caption": {"bold": True, "font_color": NAVY, "valign": "bottom"},
    "caption_unit": {"font_size": 10, "font_color": GREY, "align": "right", "valign": "bottom"},
    "column": {
        "font_size": 10,
        "bold": True,
        "text_wrap": True,
        "align": "right",
        "valign": "bottom",
        "bottom": 1,
    },
    "column_left": {"font_size": 10, "bold": True, "text_wrap": True, "valign": "bottom", "bottom": 1},
    "column_indented": {
        "font_size": 10,
        "bold": True,
        "align": "left",
        "indent": 1,
        "text_wrap": True,
        "valign": "bottom",
        "bottom": 1,
    },
    "words": {"font_size": 10, "text_wrap": True, "align": "left", **_RULED},
    "words_indented": {"font_size": 10, "text_wrap": True, "align": "left", "indent": 1, **_RULED},
    "figure": {"font_size": 10, "align": "right", "shrink": True, **_RULED},
    "total_words": {"font_size": 10, "bold": True, "text_wrap": True, "align": "left", **_RULED},
    "total": {"font_size": 10, "bold": True, "align": "right", "shrink": True, **_RULED},
    "sentence": {"text_wrap": True, "indent": 1, "left": 5, "left_color": NAVY, "bg_color": "#F1F4F8"},
    "column_narrow": {"font_size": 9.5, "text_wrap": True, "align": "right", "valign": "bottom", "bottom": 1},
    "alarm": {"bold": True, "font_color": "#B23A48", "shrink": True},
    "small": {"font_size": 9.5, "font_color": GREY, "text_wrap": True, "valign": "top"},
    "small_caption": {"font_size": 9.5, "font_color": GREY, "valign": "bottom"},
    "line": {"font_size": 10, "text_wrap": True},
    "typed": {"font_size": 10, "font_color": "#0000FF", "align": "right", "shrink": True, **_RULED},
    "typed_words": {"font_size": 10, "font_color": "#0000FF", "text_wrap": True, **_RULED},
    "comment": {"font_size": 10, "text_wrap": True, "valign": "top", "border": 1, "border_color": RULE},
    "signature": {"bottom": 1, "valign": "bottom", "shrink": True},
    "input_left": {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": RULE},
}
