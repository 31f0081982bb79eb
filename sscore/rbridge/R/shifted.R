# ---- Families that begin at a threshold --------------------------------------------------------

# The law of loc + X, where X is from a positive family.
shifted_family <- function(family) {
  list(
    ranges = c(family$ranges, list(loc = real)), support = real, threshold = "loc", unshifted = family,
    log_density = function(x, p) {
      inside <- x > p$loc
      replace(rep(-Inf, length(x)), inside, family$log_density(x[inside] - p$loc, p))
    },
    log_prob = function(x, p, lower) log_tail(family, p, x - p$loc, lower)
  )
}

# A sample of such a family as one of the positive family, given the free thresholds.
unshifted <- function(sample, held) {
  if (is.null(sample$family$unshifted)) return(sample)
  loc <- sample$parameters$loc
  if (is.character(loc)) loc <- held[[loc]]
  sample$data$value <- sample$data$value - loc
  if (!is.null(sample$records)) {
    ends <- c("lower", "upper", "below", "above")
    sample$records[ends] <- sample$records[ends] - loc
    sample$data <- rough_data(transform(sample$records, lower = pmax(lower, 0)))
  }
  sample$family <- sample$family$unshifted
  sample$parameters$loc <- NULL
  sample
}

# The likelihood is unbounded as a threshold nears the first failure. So each is scanned, by the logarithm
# of its distance below that failure, for the highest peak of the profile. The far end stands for the limit.
fit_shifted <- function(samples) {
  first <- unit <- numeric()
  for (sample in samples) if (!is.null(sample$family$unshifted) && is.character(name <- sample$parameters$loc)) {
    first[name] <- min(first[name], if (is.null(sample$records)) failure_values(sample) else sample$records$upper,
                       na.rm = TRUE)
    unit[name] <- spread(sample$data$value)
  }
  held_at <- function(gaps) first - unit * exp(gaps)
  fit_rest <- function(gaps) fit_samples(lapply(samples, unshifted, held_at(gaps)))
  if (!length(first)) return(fit_rest(numeric()))
  grid <- c(seq(-16, -9), seq(-8, 2, 0.5), 3:7, 14)
  gaps <- 0 * first
  for (i in rep(seq_along(gaps), 2 * length(gaps) - 1)) {
    profile <- function(gap) c(attempt(fit_rest(replace(gaps, i, gap))$loglik), NA)[1]
    heights <- vapply(grid, profile, 0)
    peaks <- which(c(FALSE, diff(heights) > 0) & c(diff(heights) <= 0, TRUE))
    if (!length(peaks)) stop("the likelihood has no peak short of the first failure")
    top <- peaks[which.max(heights[peaks])]
    gaps[i] <- if (top == length(grid)) grid[top] else optimize(profile, grid[top + c(-1, 1)], maximum = TRUE)$maximum
  }
  problem <- likelihood(samples)
  w <- problem$working(c(fit_rest(gaps)$estimates, held_at(gaps)))
  if (all(gaps < max(grid))) w <- polish(problem$f, w, problem$unit)
  fit_at(problem, w, "the profile over the threshold")
}
