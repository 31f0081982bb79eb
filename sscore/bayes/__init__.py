"""Priors and posteriors.

Nothing is imported here, so that `sscore.bayes.priors` loads quickly. The way through the package:

- `defaults` gives every free parameter a prior, and `density` cuts the posterior into independent blocks.
- `ridge` follows each block's ridge, and `proposal` turns the ridges into coordinates and a proposal.
- `methods` runs one of `exact`, `quadrature`, `importance`, `mcmc`, `gibbs` and `lindley` on a batch.
- `batch` computes estimates and limits for the batch; `inference` words them for a user's `posterior`.
- `tails` finds out whether the posterior is proper, and which expectations exist.
"""
