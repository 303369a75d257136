"""One visitor's work on one model, apart from any widget."""
