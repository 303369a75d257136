"""Problems: what is minimized, and the two-block form that the one loop runs."""
