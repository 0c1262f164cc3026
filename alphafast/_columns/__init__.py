"""The one layer that knows pandas, polars, Arrow, Dask and xarray.

recognise   says what a container is
column      `Column`: any library's column in NumPy's arrays
read        from a container to `Column`s, or to Python's objects; `arrow` reads Arrow's types
write       from `Column`s to the kind of container that the caller gave
labels      the index that pandas keeps beside the values
stored      columns out of a file: their text, their size, and what pandas noted of them
decimals    between Arrow's decimals and their text
scalars     symbols of every kind as JSON, and back
times       among units and zones, exactly
dask        partitions, and the made-up values that tell a result's type
"""
