"""Generated C: plain data in, source text out.

names       which names a user's function may have; reserved.txt lists those that may clash
templates   fills in one of the .c files here, which are C with capitals for the blanks
"""
