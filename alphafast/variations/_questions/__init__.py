"""Searches that ask other questions than "is it before this?", or get other answers.

search           answers that may be wrong; its strategies are `lies` and `noise`
delayed_search   answers that come late
identification   "is it this one?"
search_tree      three-way comparisons
split_tree       given yes-or-no tests
"""
