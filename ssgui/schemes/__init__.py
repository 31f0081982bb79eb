"""The editor of a censoring scheme, for data, studies and plans alike."""
