"""Optimal lengths.

auto                       takes `valley` or `almost_uniform` where it can, else `garsia_wachs`
garsia_wachs, hu_tucker    O(n log n)
knuth, gilbert_moore       the dynamic programmes
package_merge              under a length limit
zero_runs                  folds runs of zeros, for the methods that would chain them

`bindings.pyx` is what Python calls.
"""
