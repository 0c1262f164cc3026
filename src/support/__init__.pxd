"""What every kernel may use.

base         types and one-line helpers     job    a call's memory, and Ctrl-C
arrays       NumPy arrays as pointers       rows   runs a solver over each row
portable.h   what each compiler or system spells its own way
"""
