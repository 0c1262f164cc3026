"""The intervals method. One key is coded by alphafast/include/alphafast_keys.h, as for users.

encoder.h   a block of keys, many at a time      decoder.h   a block of codes, a stage at a time
blocks      runs a batch through those two, and finds room for the results
cutter      for training: cuts a table           visits      walks the sample, and scores links
"""
