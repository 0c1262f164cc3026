"""Optimal lengths.

auto                       takes `valley` or `almost_uniform` where it can, else `garsia_wachs`
garsia_wachs, hu_tucker    O(n log n)
garsia_wachs_tree          O(n log n), by the textbook's rules
levels                     nearly linear for small integers
knuth, gilbert_moore       the dynamic programmes
limited, limited_floats    lowers codes that are too deep, by `package_merge`
package_merge              the best code under a length limit, by repeating `package_round`
forest                     several trees side by side
zero_runs                  folds runs of zeros, for the methods that would chain them

`garsia_wachs` chooses among these, which all give the same lengths:

scan                       the scalar scan, of a whole problem
cuts, chunk.h              where a problem is cut into chunks, and why each can work alone
turn_taking, lane_width    chunks in vector registers: see `vectors/kernels.h`, and `declarations`
scanned_chunk              a chunk by the scalar scan, for a thread
serial_pass                what the chunks leave
row_groups                 many small problems at once

`bindings.pyx` is what Python calls, with `any_width.pxi`. `capi.pxi` is what compiled code calls.
"""
