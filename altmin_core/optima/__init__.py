"""Certified optima, found independently of any run."""
