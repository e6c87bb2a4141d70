"""Numbers in text."""

import math


def numbers(text: str) -> list[float]:
    """The numbers of a value such as '27.0 27.0;', or none if it holds anything else."""
    try:
        values = [float(word) for word in text.replace(";", " ").split()]
    except ValueError:
        return []
    return values if all(map(math.isfinite, values)) else []
