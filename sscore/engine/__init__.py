"""Free, shared and fixed parameters; the batched fit; R and its derivatives."""
