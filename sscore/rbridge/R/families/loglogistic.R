families$loglogistic <- list(
  ranges = list(shape = positive, scale = positive), support = positive,
  log_density = function(x, p) dlogis(log(x), log(p$scale), 1 / p$shape, log = TRUE) - log(x),
  log_prob = function(x, p, lower) plogis(log(x), log(p$scale), 1 / p$shape, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(shape = 1.8 / spread(log(x)), scale = median(x))),
  survreg = list(dist = "loglogistic", intercept = "scale", shift = 0, spread = "shape", power = -1)
)
