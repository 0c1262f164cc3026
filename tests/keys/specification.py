"""The arithmetic method, written from docs/formats.md alone, with Python's big integers."""

import struct
import zlib
from bisect import bisect_right
from itertools import accumulate, islice


def sealed(lists, start=0):
    """The file with these nine lists."""
    numbers = [number % 65536 for each in lists for number in each]
    body = bytes(n & 255 for n in numbers) + bytes(n >> 8 for n in numbers)
    header = struct.pack("<4s6I", b"AFKC", 2, *(len(lists[i]) for i in (0, 4, 6)), start, 0)
    return (framed := header + zlib.compress(body)) + struct.pack("<I", zlib.crc32(framed))


def lists_of(stored):
    """The nine lists, and the start state."""
    states, weights, jumps, start, _ = struct.unpack_from("<5I", stored, 8)
    body = zlib.decompress(stored[28:-4])
    numbers = (low + 256 * high for low, high in zip(body, body[len(body) // 2 :]))
    return [list(islice(numbers, n)) for n in [states] * 4 + [weights] * 2 + [jumps] * 3], start


class Codec:
    def __init__(self, stored):
        lists, self.start = lists_of(stored)
        parents, kept, weight_counts, jump_counts, gaps, roots, skips, spans, targets = lists
        weights, jumps = zip(gaps, roots), zip(skips, spans, accumulate(targets))
        spares, self.following = [], []
        for state, parent in enumerate(total % 65536 for total in accumulate(parents)):
            own, symbol = [0] * 258, 0
            for gap, root in islice(weights, weight_counts[state]):
                symbol += gap + 1
                own[symbol] = root**2
            own, k = list(accumulate(own)), kept[state] ** 2
            inherited = spares[parent] if state else own
            spares.append([(k * a + 65279 * b) // (k + own[257]) for a, b in zip(inherited, own)])
            following, byte = self.following[parent][:] if state else [0] * 256, 0
            for skip, span, target in islice(jumps, jump_counts[state]):
                byte += skip + span + 1
                following[byte - span - 1 : byte] = [target % 65536] * (span + 1)
            self.following.append(following)
        self.starts = [[spare + s for s, spare in enumerate(row)] for row in spares]

    def encode(self, key):
        state, low, size, scale = self.start, 0, 8, 2**48
        for byte in key:
            start, stop = self.starts[state][byte + 1 : byte + 3]
            low, width = low + scale * start, scale * (stop - start)
            if width < 2**32:
                low, width, size = low << 32, width << 32, size + 4
            scale, state = width >> 16, self.following[state][byte]
        for zeros in range(size, -1, -1):
            number = -(-low // 256**zeros) * 256**zeros
            if number < low + scale * self.starts[state][1]:
                data = number.to_bytes(size, "big")
                return data[: size - zeros] if zeros <= 23 else data + b"\1"

    def read(self, data, most_padding=23):
        """The key in whose interval the data lies, if it is found in time."""
        padded, key = data + bytes(most_padding + 8), bytearray()
        state, value, size, scale = self.start, int.from_bytes(padded[:8], "big"), 8, 2**48
        while (symbol := bisect_right(self.starts[state], value // scale) - 1) not in (0, 257):
            key.append(symbol - 1)
            start, stop = self.starts[state][symbol : symbol + 2]
            value, width = value - scale * start, scale * (stop - start)
            if width < 2**32:
                value = value << 32 | int.from_bytes(padded[size : size + 4], "big")
                width, size = width << 32, size + 4
            if size > len(data) + most_padding:
                return None
            scale, state = width >> 16, self.following[state][symbol - 1]
        return None if symbol else bytes(key)

    def decode(self, data):
        key = self.read(data)
        return key if key is not None and self.encode(key) == data else None
