"""Packs typed values into bytes that sort as they do.

fields   one value
packer   whole rows
"""
