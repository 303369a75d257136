"""Methods: the alternating loop, and everything that is run by it or raced against it."""
