families$exponential2 <- list(
  ranges = list(loc = real, scale = positive), support = real,
  log_density = function(x, p) dexp(x - p$loc, 1 / p$scale, log = TRUE),
  log_prob = function(x, p, lower) pexp(x - p$loc, 1 / p$scale, lower.tail = lower, log.p = TRUE),
  starts = function(x) list(c(loc = min(x) - spread(x), scale = spread(x))),
  threshold = "loc"
)
