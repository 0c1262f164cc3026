"""The intervals method, from docs/formats.md alone, and tables that no trainer would make."""

import struct
import zlib

EACH_BYTE = [bytes([byte]) for byte in range(256)]
ALPHABETS = [b"\0\1\xfe\xff", b"ab", b"\0a\xff", b"0123456789", bytes(range(256))]


def sealed(content, version=4, magic=b"AFKC"):
    framed = magic + struct.pack("<I", version) + content
    return framed + struct.pack("<I", zlib.crc32(framed))


def resealed(stored):
    return stored[:-4] + struct.pack("<I", zlib.crc32(stored[:-4]))


def stored_form(tables, tag=None):
    """A table has 256 of (bound, length of the prefix, link)."""
    entries = [entry for table in tables for entry in table]
    words = [(low.ljust(7, b"\0") + bytes([16 * len(low) + n]))[::-1] for low, n, _ in entries]
    header = struct.pack("<2I", len(tables), 256 if tag is None else tag)
    return sealed(header + b"".join(words) + bytes(8) + bytes(link for *_, link in entries))


def tables_of(stored):
    count = 256 * int.from_bytes(stored[8:12], "little")
    words = [stored[16 + 8 * i : 24 + 8 * i][::-1] for i in range(count)]
    entries = [
        (w[: w[7] >> 4], w[7] & 15, link) for w, link in zip(words, stored[24 + 8 * count :])
    ]
    return [entries[first : first + 256] for first in range(0, count, 256)]


def encode(tables, key):
    table, codes = tables[0], bytearray()
    while key:
        codes.append(sum(low <= key for low, _, _ in table) - 1)
        low, length, link = table[codes[-1]]
        assert key[:length] == low[:length]
        table, key = tables[link], key[length:]
    return bytes(codes)


def spelt(tables, codes):
    """The prefixes, joined."""
    table, key = tables[0], b""
    for code in codes:
        low, length, link = table[code]
        table, key = tables[link], key + low[:length]
    return key


def longest_prefix(low, high):
    """That of the least string and of a greatest one."""
    if high is None:
        greatest = b"\xff" * 9
    else:
        greatest = high[:-1] + (bytes([high[-1] - 1]) + b"\xff" * 9 if high[-1] else b"")
    return max(size for size in range(len(low) + 1) if low[:size] == greatest[:size])


def random_tables(rng, count):
    """The last has a code for each byte. Some prefixes are shorter than they could be."""
    alphabet, tables = rng.choice(ALPHABETS), []
    for _ in range(count - 1):
        bounds = {b"\0", *rng.sample(EACH_BYTE, 20)}
        while len(bounds) < 256:
            bounds.add(bytes(rng.choices(alphabet, k=rng.randint(1, 7))))
        lows = sorted(bounds)
        lengths = map(longest_prefix, lows, [*lows[1:], None])
        lengths = [rng.choice([n, n, n, rng.randint(0, n)]) for n in lengths]
        links = [rng.randrange(count) if length else count - 1 for length in lengths]
        tables.append(list(zip(lows, lengths, links)))
    return [*tables, [(low, 1, rng.randrange(count)) for low in EACH_BYTE]]


def keys_near(tables, rng, count):
    """Made of bounds, whole, cut short and run on, so that they fall at the intervals' ends."""
    lows = [low for table in tables for low, _, _ in table]

    def piece():
        low = rng.choice(lows)
        return rng.choice([low, low, low[:-1], low + b"\0", low[:-1] + b"\xff" * 7])

    return [b"".join(piece() for _ in range(rng.randrange(5))) for _ in range(count)]


def damaged_files(stored, rng, count):
    """With valid checksums. Some are still sound."""
    entries = 256 * int.from_bytes(stored[8:12], "little")
    for _ in range(count):
        changed, entry = (
            bytearray(stored),
            rng.choice([0, 255, entries - 1, rng.randrange(entries)]),
        )
        word, zeros = 16 + 8 * entry, 16 + 8 * entries
        places = [word, word, word + rng.randrange(8), zeros + 8 + entry]
        at = rng.choice([*places * 3, rng.randrange(4, 16), zeros + rng.randrange(8)])
        changed[at] = (changed[at] + rng.choice([1, -1, 16, -16, rng.randrange(256)])) % 256
        yield resealed(bytes(changed))
