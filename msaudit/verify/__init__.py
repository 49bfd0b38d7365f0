"""Judges another solver's answers by certificates of our own: `ms-verify`."""
