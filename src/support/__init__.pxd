"""What every kernel may use.

base       types and one-line helpers     weight   integers of 64 or 128 bits
job        a call's memory, and Ctrl-C    rows     runs a solver over each row
arrays     NumPy arrays as pointers       used     a row without its unused symbols
crew       a job's helper threads         processor   which vector instructions it has
portable.h holds what each compiler or system spells its own way, and errors.h the rare paths.
"""
