"""Other trees than all the binary ones.

k_ary             more digits
limited_ones      few ones in a word
monotonic         lengths that never fall
parallel_search   a forest
"""
