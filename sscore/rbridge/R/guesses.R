# ---- Starting values for a family that R has no rule for ---------------------------------------

# The best few of many guesses, since nothing is known of what the parameters mean.
guessed_starts <- function(ranges, log_density, x) {
  size <- max(abs(median(x)), spread(x))
  guesses <- lapply(ranges, function(range) {
    if (all(is.infinite(range))) return(c(0, 1, -1, median(x), -median(x), log(size), -log(size)))
    line_map(range)$from_line(c(0, -2, -0.7, 0.7, 2, 4, c(1, -1, 2, -2) * log(size), c(1, -1) * log(spread(x))))
  })
  # Multiples of irrational numbers spread over the combinations evenly, and always alike.
  strides <- sqrt(2 + seq_along(ranges) * pi)
  points <- unique(lapply(seq_len(min(800, 20^length(ranges))), function(i) {
    mapply(function(values, stride) values[1 + floor((i * stride) %% 1 * length(values))], guesses, strides)
  }))
  heights <- vapply(points, function(point) sum(log_density(x, as.list(point))), 0)
  points[head(order(ifelse(is.finite(heights), -heights, Inf)), 4)]
}
