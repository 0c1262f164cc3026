"""Times the default KeyCodec of commit f8f99a1, in a Python that has that commit installed."""

import pickle
import subprocess
import sys
import time


class FirstRelease:
    def __init__(self, python):
        # Isolated, so that it cannot pick up this checkout.
        self.process = subprocess.Popen(
            [python, "-I", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )

    def ask(self, *request):
        pickle.dump(request, self.process.stdin)
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)


def least_of_two(call, argument):
    """The second call finds the caches as a long job would."""
    times = []
    for _ in range(2):
        start = time.perf_counter()
        call(argument)
        times.append(time.perf_counter() - start)
    return min(times)


def serve():
    import pyarrow as pa

    import alphafast as af

    assert af.BACKEND == "cython"
    assert not hasattr(af, "RowCodec")
    while sys.stdin.buffer.peek(1):
        verb, *arguments = pickle.load(sys.stdin.buffer)
        if verb == "train":
            codec, answer = af.KeyCodec.train(*arguments), None
        elif verb == "take":
            keys = pa.array(*arguments)
            encoded = codec.encode_many(keys)
            answer = sum(map(len, encoded.to_pylist()))
        else:
            answer = least_of_two(codec.encode_many, keys), least_of_two(codec.decode_many, encoded)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.flush()


if __name__ == "__main__":
    serve()
