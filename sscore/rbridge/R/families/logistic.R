families$logistic <- list(
  ranges = list(loc = real, scale = positive), support = real,
  log_density = function(x, p) dlogis(x, p$loc, p$scale, log = TRUE),
  log_prob = function(x, p, lower) plogis(x, p$loc, p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(loc = median(x), scale = 0.55 * spread(x))),
  survreg = list(dist = "logistic", intercept = "loc", shift = 0, spread = "scale", power = 1)
)
