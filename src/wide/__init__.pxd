"""The O(n log n) methods of `optimal`, compiled again with 128-bit weights."""
