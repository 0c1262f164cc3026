"""The intervals method. One key is coded by alphafast/include/alphafast_keys.h, which users have too.

blocks      runs a batch through those below, and finds room for the results
encoder.h   a block of keys, many at a time      decoder.h   a block of codes, a stage at a time
cutter      for training: cuts a table           visits      for training: walks the sample, and scores links
"""
