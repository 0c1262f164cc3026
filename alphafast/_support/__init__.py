"""What every layer may use. Nothing here knows about codes.

types     shared type names           options   checks of keyword arguments
text      numbers and tables as text  files     atomic writing
threads   work on several cores       public    where public objects say that they live
loading   saved files, within limits  warn      warnings at the user's line
sealed    the binary formats' frame   include   where the C header is
"""
