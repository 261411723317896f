"""Wilson's interval for a rate, which stays honest at 0%, at 100% and with few trials."""

from math import sqrt


def wilson_interval(right: int, trials: int, standard_errors: float) -> tuple[float, float]:
    if not trials:
        return 0.0, 1.0
    squared = standard_errors**2
    centre = right + squared / 2
    margin = standard_errors * sqrt(right * (trials - right) / trials + squared / 4)
    return max(0.0, (centre - margin) / (trials + squared)), min(1.0, (centre + margin) / (trials + squared))
