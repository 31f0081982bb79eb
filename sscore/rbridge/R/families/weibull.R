families$weibull <- list(
  ranges = list(shape = positive, scale = positive), support = positive,
  log_density = function(x, p) dweibull(x, p$shape, p$scale, log = TRUE),
  log_prob = function(x, p, lower) pweibull(x, p$shape, p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(shape = 1.2 / spread(log(x)), scale = max(x)), c(shape = 1, scale = mean(x))),
  survreg = list(dist = "weibull", intercept = "scale", shift = 0, spread = "shape", power = -1)
)
