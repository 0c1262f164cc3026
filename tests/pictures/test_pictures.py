import re
from xml.etree import ElementTree

import numpy as np
from oracles import SURVEY, fibonacci

import alphafast as af

HOSTILE = ["\0", "\n", '"', "&amp;", "</text><script>", "=1+1", "\\N", "\ud800"]
SHOWN = [r"'\x00'", r"'\n'", '"', "&amp;", "</text><script>", "=1+1", "\\N", r"'\ud800'"]


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg.encode()).findall("{*}text")]


def test_svg_shows_symbols_weights_and_codewords():
    code = af.optimal_code(SURVEY, symbols="abcdefghijk")
    listing = ["symbol", *code, "weight", *map(str, SURVEY), "codeword", *code.codewords()]
    assert texts(code._repr_svg_()) == [*texts(code.to_svg())[:20], *listing]


def test_dot_edges_spell_the_codewords():
    for code in (af.Code.from_codewords(["001", "011", "10"]), af.variations.k_ary(SURVEY, 3).code):
        dot, paths = code.to_dot(), {"n0": ""}
        for parent, child, digits in re.findall(r'(n\d+) -> (n\d+) \[label="(\w+)"', dot):
            paths[child] = paths[parent] + digits
        assert [paths[name] for name in re.findall(r"(n\d+) \[shape=box", dot)] == code.codewords()


def test_symbols_stay_text():
    code = af.optimal_code([1] * 8, symbols=HOSTILE)
    assert set(SHOWN) <= set(texts(code.to_svg()))
    assert set(SHOWN[:4]) <= set(texts(af.explain.steps([1] * 8, symbols=HOSTILE).to_svg()))
    for escaped in (r'"\"  1', r'"&amp;amp;  1', r'"\\N  1', r""""'\\n'  1"""):
        assert f"label={escaped}" in code.to_dot()


def test_spaces_in_a_symbol_do_not_collapse():
    picture = ElementTree.fromstring(af.optimal_code({"a  b": 1, "c": 1}).to_svg())
    (label,) = (node for node in picture.findall("{*}text") if "a  b" in node.text)
    assert label.get("{http://www.w3.org/XML/1998/namespace}space") == "preserve"


def test_large_trees_are_folded_without_losing_a_symbol():
    code = af.optimal_code(np.random.default_rng(0).integers(1, 100, 10**6))
    counts = re.findall(r"\(([\d,]+) symbols\)", code.to_svg())
    assert len(counts) == code.to_dot().count("box3d") == 48
    assert sum(int(count.replace(",", "")) for count in counts) == 10**6


def test_extreme_trees():
    assert texts(af.optimal_code({"only": 1}).to_svg())[-1] == "0"
    assert len(af.optimal_code(fibonacci(3000)).to_svg()) < 50_000


def test_steps_draw_every_forest():
    steps = af.explain.steps(SURVEY)
    assert texts(steps._repr_svg_()).count("24") == 13
    assert set(steps.code.codewords()) | {"levels", "codewords"} <= set(texts(steps.to_svg()))
    assert "100" in texts(steps[-1].to_svg())


def test_a_search_tree_shows_its_keys_in_order_as_text():
    keys = sorted(["<b>", 'a"&', "m", "z\\"])
    tree = af.variations.search_tree(dict(zip(keys, [1, 9, 1, 3]))).tree
    texts = [e for e in ElementTree.fromstring(tree.to_svg()) if e.tag.endswith("text")]
    assert [e.text for e in sorted(texts, key=lambda e: float(e.get("x")))] == keys
    assert min(texts, key=lambda e: float(e.get("y"))).text == keys[tree.root]
    assert ('label="a\\"&amp;"' in tree.to_dot(), tree.to_dot().count("->")) == (True, 3)


def test_a_large_search_tree_is_folded_with_no_key_lost():
    svg = af.variations.search_tree([1] * 2000).tree.to_svg()
    texts = [e.text for e in ElementTree.fromstring(svg) if e.tag.endswith("text")]
    assert len(texts) < 130
    assert sum(int(text.split("(")[1].split()[0]) if "(" in text else 1 for text in texts) == 2000
