"""Accuracy validation and cross-datum QA for maritime boundaries."""
