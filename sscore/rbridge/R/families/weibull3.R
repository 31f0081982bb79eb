families$weibull3 <- shifted_family(families$weibull)
