"""The linear algebra of a weighted least-squares step."""
