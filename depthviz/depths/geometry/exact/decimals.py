"""What a column of doubles means exactly: the decimals that were typed, or else the doubles themselves."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

import numpy as np

from depthviz.support.arrays import Floats, Ints, Mask

DIGITS = 15  # every decimal this short survives the trip through a double
_POWERS = np.array([float(10**k) for k in range(23)])  # the powers of ten that doubles hold exactly
_SPLITTER = 2.0**27 + 1  # Veltkamp's constant, which cuts a double into two halves of 26 bits

Number = TypeVar("Number", float, Floats)


class Decimals(NamedTuple):
    """The exact values of a column, each as digits * 2**twos * 5**fives."""

    digits: Ints
    twos: Ints
    fives: Ints
    excess: Floats  # exact value = double * (1 + excess)


def two_product(a: Number, b: Number) -> tuple[Number, Number]:
    """The rounded product and its exact rounding error (Dekker, 1971)."""
    a_high = a * _SPLITTER - (a * _SPLITTER - a)
    b_high = b * _SPLITTER - (b * _SPLITTER - b)
    a_low = a - a_high
    b_low = b - b_high
    product = a * b
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


def read_column(values: Floats, sample_size: int) -> Decimals:
    """Interpret a column whose first `sample_size` values are the sample and the rest queries.

    The sample alone decides whether the column is decimal, so no query can change another's depth.
    """
    fraction, exponent = np.frexp(values)
    digits = (fraction * 2.0**53).astype(np.int64)
    twos = exponent.astype(np.int64) - 53
    if all(_typed(value) for value in values[: min(sample_size, 8)]):
        short, decimal_digits, tens, excess = _as_decimals(values)
        if short[:sample_size].all():
            digits = np.where(short, decimal_digits, digits)
            return Decimals(digits, np.where(short, tens, twos), tens * short, excess * short)
    return Decimals(digits, twos, np.zeros(len(values), np.int64), np.zeros(len(values)))


def centred(values: Floats) -> Floats:
    """A column less its median, keeping the typed digits that a large offset would round away."""
    middle = int(np.argpartition(values, len(values) // 2)[len(values) // 2])
    lost = values * read_column(values, len(values)).excess
    return (values - values[middle]) + (lost - lost[middle])


def _typed(value: float) -> Decimal | bool:
    """The short decimal that gives this double; True for zero, False if there is none."""
    text = f"{value:.{DIGITS - 1}e}"
    if value == 0:
        return True
    return Decimal(text) if float(text) == value and abs(value) > 1e-307 else False


def _as_decimals(values: Floats) -> tuple[Mask, Ints, Ints, Floats]:
    """Which values are short decimals, as digits * 10**tens, and how far each is from its double."""
    sizes = np.where(values == 0, 1.0, np.abs(values))
    tens = np.floor(np.log10(sizes)).astype(np.int64) - (DIGITS - 1)
    easy = (tens <= 0) & (tens > -len(_POWERS))
    power = _POWERS[np.where(easy, -tens, 0)]
    scaled, error = two_product(np.where(easy, values, 0), power)
    digits = np.rint(scaled)
    short = easy & (digits / power == values) & (np.abs(digits) <= 10.0**DIGITS)
    excess = ((digits - scaled) - error) / np.where(scaled == 0, 1, scaled)
    for i in np.flatnonzero(~short):
        typed = _typed(values[i])
        if isinstance(typed, Decimal):
            short[i] = True
            tens[i] = typed.adjusted() - (DIGITS - 1)
            digits[i] = int(Fraction(typed) / Fraction(10) ** int(tens[i]))
            excess[i] = Fraction(typed) / Fraction(values[i]) - 1
    whole = digits.astype(np.int64)
    for zeros in (8, 4, 2, 1):
        padded = whole % 10**zeros == 0
        whole[padded] //= 10**zeros
        tens[padded] += zeros
    return short, whole, tens, excess
