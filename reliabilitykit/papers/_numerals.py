"""Numbers as papers print them, and the roundings that could have made them."""

import re
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

from mpmath import mp

from .notation import Num

RULES = {ROUND_HALF_UP: "halves up", ROUND_HALF_EVEN: "halves to even"}
_PLAIN = str.maketrans("−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹\xa0\u2009\u202f", "---+0123456789   ")
_NUMERAL = re.compile(
    r"""(?P<sign>[-+]?)\s*
        (?P<digits>\d[\d ,]*(?:[.·][\d ]*)?|[.·]\d[\d ]*)\s*
        (?: [ed]\s*(?P<letter>[-+]?\s*\d+)                                         # 2.87e-4
          | (?:[×x*·]|\\times|\\cdot)\s*10\s*(?:\^|\*\*)?\s*[{(]?(?P<power>[-+]?\d+)[})]?  # 2.87 × 10^-4
          | \((?P<bracket>[-+]\d+)\)                                               # 2.87(-4)
        )?\s*(?P<percent>\\?%)?""",
    re.VERBOSE | re.IGNORECASE,
)
_WIDE = Context(prec=1000)


def _without_marks(digits: str, printed: str) -> str:
    digits = digits.replace(" ", "").replace("·", ".")
    if "," not in digits:
        return digits
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(f"{printed!r} could have a decimal comma or a mark between thousands; write it without")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d+,\d+", digits):
        return digits.replace(",", ".")
    raise ValueError(f"can't read {printed!r} as a printed number")


def read(printed: str) -> Decimal:
    """The number, with the place of its last printed digit as its exponent."""
    if not isinstance(printed, str):
        raise TypeError(f"a printed number must be text, so that its trailing zeros survive, not {printed!r}")
    text = printed.translate(_PLAIN).strip().strip("$")
    match = _NUMERAL.fullmatch(re.sub(r"^([-+]?)10(?=\s*\^|-)", r"\g<1>1×10", text))
    if not match:
        raise ValueError(f"can't read {printed!r} as a printed number")
    exponent = int((match["letter"] or match["power"] or match["bracket"] or "0").replace(" ", ""))
    exponent -= 2 if match["percent"] else 0
    return Decimal(match["sign"] + _without_marks(match["digits"], printed)).scaleb(exponent, _WIDE)


def rounded(value: Num | Decimal, like: Decimal, rule: str = ROUND_HALF_UP, more: int = 0) -> Decimal:
    """The value, rounded at the last place of `like`, or so many places after it."""
    if not isinstance(value, Decimal):
        value = Decimal(repr(float(value)) if isinstance(value, float) else mp.nstr(mp.mpmathify(value), 18))
    return value.quantize(Decimal(1).scaleb(int(like.as_tuple().exponent) - more), rule, _WIDE)


def gives(value: Num, printed: Decimal) -> bool:
    """Whether the value rounds to the printed number, by either rule."""
    return any(rounded(value, printed, rule) == printed for rule in RULES)


def shown(number: Decimal) -> str:
    return f"{number:f}" if -7 < number.adjusted() < 16 or not number else f"{number:e}"
