"""A compressed sorted dictionary: python sorted_dictionary.py WORD_LIST WORD...

The words are kept in buckets. A bucket's first word is whole, and each other is the number of bytes
that it shares with the one before, and then its own. The code keeps order, so the binary search
compares coded bits, and only one bucket is decoded.
"""

import sys
from bisect import bisect_right
from collections import Counter
from itertools import accumulate, takewhile
from operator import eq
from pathlib import Path

import alphafast as af

BUCKET = 16
END = 0  # follows each word, and sorts before all of its bytes


class Dictionary:
    def __init__(self, words):
        """They are distinct and sorted bytes, with no NUL."""
        shares = [
            sum(takewhile(bool, map(eq, words[i - 1], word))) if i % BUCKET else 0
            for i, word in enumerate(words)
        ]
        rests = [word[share:] + bytes([END]) for word, share in zip(words, shares)]
        # Every byte gets a codeword, so that new words can be looked for.
        self.letters = af.optimal_code(Counter(b"".join(rests) + bytes(range(256))))
        self.shares = af.optimal_code(Counter(shares))
        records = [
            af.Bits.join(
                [self.shares.encode([share] if i % BUCKET else []), self.letters.encode(rest)]
            )
            for i, (share, rest) in enumerate(zip(shares, rests))
        ]
        self.starts = [0, *accumulate(record.nbits for record in records)][:-1:BUCKET]
        self.data, self.size = af.Bits.join(records).data, len(words)

    def _bits(self, start, count):
        """As a number, with zeros past the end."""
        size = count // 8 + 2
        window = int.from_bytes(self.data[start // 8 : start // 8 + size].ljust(size, b"\0"), "big")
        return window >> 8 * size - start % 8 - count & (1 << count) - 1

    def rank(self, word):
        """How many words are less than this one, which has no NUL either."""
        data, nbits = self.letters.encode(word + bytes([END]))
        coded = int.from_bytes(data, "big") >> -nbits % 8
        bucket = bisect_right(self.starts, coded, key=lambda start: self._bits(start, nbits)) - 1
        if bucket < 0:
            return 0
        at, found, stop = self.starts[bucket], b"", min((bucket + 1) * BUCKET, self.size)
        for position in range(bucket * BUCKET, stop):
            (share,), at = (
                self.shares.read(self.data, at, count=1) if position % BUCKET else ([0], at)
            )
            rest, at = self.letters.read(self.data, at, until=END, into=bytes)
            found = found[:share] + rest[:-1]
            if found >= word:
                return position
        return stop


def main(path, *wanted):
    words = sorted(set(Path(path).read_bytes().splitlines()))
    dictionary = Dictionary(words)
    size = len(dictionary.data) + 4 * len(dictionary.starts)
    print(f"{len(words):,} words of {sum(map(len, words)):,} bytes take {size:,}")
    for word in wanted:
        print(word, "comes after", dictionary.rank(word.encode()))


if __name__ == "__main__":
    main(*sys.argv[1:])
