families$exponential <- list(
  ranges = list(scale = positive), support = positive,
  log_density = function(x, p) dexp(x, 1 / p$scale, log = TRUE),
  log_prob = function(x, p, lower) pexp(x, 1 / p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(scale = mean(x))),
  survreg = list(dist = "exponential", intercept = "scale", shift = 0)
)
