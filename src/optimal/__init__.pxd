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

`bindings.pyx` is what Python calls, with `any_width.pxi`. `capi.pxi` is what compiled code calls.
"""
