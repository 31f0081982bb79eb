# The reciprocal of a Weibull variable.
families$frechet <- list(
  ranges = list(shape = positive, scale = positive), support = positive,
  log_density = function(x, p) dweibull(1 / x, p$shape, 1 / p$scale, log = TRUE) - 2 * log(x),
  log_prob = function(x, p, lower) pweibull(1 / x, p$shape, 1 / p$scale, lower.tail = !lower, log.p = TRUE),
  starts = function(x) list(c(shape = 1.2 / spread(log(x)), scale = min(x)), c(shape = 1, scale = median(x)))
)
