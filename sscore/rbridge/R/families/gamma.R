families$gamma <- list(
  ranges = list(shape = positive, scale = positive), support = positive,
  log_density = function(x, p) dgamma(x, p$shape, scale = p$scale, log = TRUE),
  log_prob = function(x, p, lower) pgamma(x, p$shape, scale = p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(shape = (mean(x) / spread(x))^2, scale = spread(x)^2 / mean(x)))
)
