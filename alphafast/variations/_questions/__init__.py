"""Searches that ask other questions than "is it before this?", or get other answers.

search_tree   three-way comparisons
split_tree    given yes-or-no tests
"""
