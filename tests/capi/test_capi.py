"""The functions as any compiled caller finds them: by their capsules."""

import ctypes
import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from backends import run_python
from oracles import SURVEY, SURVEY_LENGTHS
from samples import SHAPES, shapes, tied_problems

import alphafast as af
from alphafast import capi

HEADER = Path(af.get_include(), "alphafast.h").read_text()
ERRORS = {name: int(code) for name, code in re.findall(r"ALPHAFAST_(\w+) = (-\d)", HEADER)}
POINTER, SIZE = ctypes.c_void_p, ctypes.c_ssize_t


def function(name, signature, *arguments):
    address_in = ctypes.PYFUNCTYPE(POINTER, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    address = address_in(capi.__pyx_capi__[name], signature)
    return ctypes.CFUNCTYPE(ctypes.c_int, *arguments)(address)


# Cython callers that are already built check these very strings.
LENGTHS = b"int (uint64_t const *, Py_ssize_t, int, int32_t *)"
WORDS = b"int (int32_t const *, Py_ssize_t, uint64_t *)"
optimal_lengths = function("optimal_lengths", LENGTHS, POINTER, SIZE, ctypes.c_int, POINTER)
skipping = function("optimal_lengths_skip_zeros", LENGTHS, POINTER, SIZE, ctypes.c_int, POINTER)
codewords = function("codewords", WORDS, POINTER, SIZE, POINTER)


def lengths_or_error(weights, limit=0, solve=optimal_lengths):
    weights, lengths = np.array(weights, np.uint64), np.empty(len(weights), np.int32)
    error = solve(weights.ctypes.data, len(weights), limit, lengths.ctypes.data)
    return error or lengths.tolist()


def words_or_error(lengths):
    lengths, words = np.array(lengths, np.int32), np.empty(len(lengths), np.uint64)
    return codewords(lengths.ctypes.data, len(lengths), words.ctypes.data) or words.tolist()


def test_known_answers():
    assert lengths_or_error(SURVEY) == lengths_or_error(SURVEY, 2**31 - 1) == SURVEY_LENGTHS
    assert np.dot(SURVEY, lengths_or_error(SURVEY, 4)) == 326
    assert lengths_or_error([0]) == lengths_or_error([7], 1) == [1]
    assert words_or_error([2, 0, 3, 1]) == [0, 0, 2, 1]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("limit", [0, 12])
def test_the_lengths_and_words_are_pythons(shape, limit):
    weights = shapes(3000)[shape]
    expected = af.optimal_lengths(weights, max_length=limit or None)
    assert lengths_or_error(weights, limit) == expected.tolist()
    assert words_or_error(expected) == af.codewords(expected).tolist()


def test_ties_under_a_limit_are_pythons():
    for weights, limit in itertools.islice(tied_problems(), 500):
        expected = af.optimal_lengths(weights, max_length=limit)
        assert lengths_or_error(weights, limit) == expected.tolist()


@pytest.mark.parametrize("limit", [0, 1, 2, 3])
def test_skipped_zeros_are_pythons(limit):
    for n in range(1, 7):
        for weights in itertools.product([0, 1, 2, 9], repeat=n):
            expected = ERRORS["LIMIT_TOO_SMALL"]
            if not limit or np.count_nonzero(weights) <= 2**limit:
                expected = af.optimal_lengths(weights, max_length=limit or None, skip_zeros=True)
            assert np.array_equal(lengths_or_error(weights, limit, skipping), expected)
    assert lengths_or_error([2**63, 0, 2**63], limit, skipping) == ERRORS["TOO_HEAVY"]


@pytest.mark.parametrize(("limit", "bits"), [(0, 62), (3, 59)])
def test_the_stated_range_of_totals_is_exact(limit, bits):
    weights = [1 << bits - k for k in range(1, 8)]
    weights.append(weights[-1] - 1)
    expected = af.optimal_lengths(weights, max_length=limit or None).tolist()
    assert lengths_or_error(weights, limit) == expected
    weights[-1] += 1
    assert lengths_or_error(weights, limit) == ERRORS["TOO_HEAVY"]
    assert lengths_or_error([2**63, 2**63, 1], limit) == ERRORS["TOO_HEAVY"]


def test_bad_arguments_get_their_codes():
    room, bad = np.ones(4, np.uint64), ERRORS["BAD_ARGUMENT"]
    there = room.ctypes.data
    for source, n, target in [
        (0, 1, there),
        (there, 1, 0),
        *((there, n, there) for n in (0, -1, 2**31)),
    ]:
        assert optimal_lengths(source, n, 0, target) == codewords(source, n, target) == bad
        assert skipping(source, n, 0, target) == bad
    assert lengths_or_error([1, 2], -1) == words_or_error([1, 65]) == words_or_error([-1]) == bad
    assert lengths_or_error([1] * 5, 2) == ERRORS["LIMIT_TOO_SMALL"]
    assert words_or_error([2, 1, 2]) == ERRORS["INFEASIBLE"]


def test_cython_and_c_name_the_errors_alike():
    declared = Path(capi.__file__).with_suffix(".pxd").read_text()
    named = {name: int(code) for name, code in re.findall(r"ALPHAFAST_(\w+) = (-\d)", declared)}
    assert named | {"NOT_IMPORTED": -6} == ERRORS


@pytest.mark.slow
@pytest.mark.parametrize("forced", ["", "python"])
def test_the_import_fails_clearly_without_kernels(forced):
    program = "import sys; sys.modules['alphafast._kernels.linear'] = None; import alphafast.capi"
    errors = run_python(program, ALPHAFAST_BACKEND=forced).stderr
    assert "ImportError: alphafast.capi needs the compiled kernels" in errors
