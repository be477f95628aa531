"""The benchmarks' driver and their SciPy baseline."""
