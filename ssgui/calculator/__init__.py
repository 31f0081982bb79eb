"""The calculator: R for two laws that are known."""
