"""Many sources, each by itself: on all cores or a Dask cluster, and able to resume."""
