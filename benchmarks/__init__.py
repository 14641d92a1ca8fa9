"""Speed, memory and quality, measured as whole processes. Run `python -m benchmarks`."""
