"""The plots page."""
