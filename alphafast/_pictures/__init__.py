"""Plain data in, SVG or DOT out.

code_tree   a code's tree, from its words, symbols and weights
outline     which branches of that tree are shown
key_tree    a binary search tree
forests     the work lists of `explain.steps`
canvas      the SVG surface
"""
