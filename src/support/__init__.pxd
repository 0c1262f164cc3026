"""What every kernel may use.

base       types and one-line helpers     weight   integers of 64 or 128 bits
job        a call's memory, and Ctrl-C    rows     runs a solver over each row
arrays     NumPy arrays as pointers       used     a row without its unused symbols
crew       a job's helper threads
portable.h holds what each compiler or system spells its own way, processor.h the choice of vector
instructions, and errors.h the rare paths.
"""
