families$rayleigh <- list(
  ranges = list(scale = positive), support = positive,
  log_density = function(x, p) dweibull(x, 2, sqrt(2) * p$scale, log = TRUE),
  log_prob = function(x, p, lower) pweibull(x, 2, sqrt(2) * p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(scale = mean(x))),
  survreg = list(dist = "rayleigh", intercept = "scale", shift = log(2) / 2)
)
