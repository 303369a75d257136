"""Tools for developers: a browser and a local server for tests, benchmarks and pictures."""
