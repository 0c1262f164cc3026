"""Shannon's code length, without a logarithm."""


def shannon_length(weight: int, total: int) -> int:
    """The least k with weight * 2^k >= total, for a positive weight."""
    k = total.bit_length() - weight.bit_length()
    return k + (weight << k < total)
