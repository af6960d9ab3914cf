"""The mpmath ground truth."""
