# spatstat's side of the fit benchmarks.
# Usage: Rscript fit_spatstat.R TASK FILE, where FILE has the columns pattern, x and y in the unit square.
if (!requireNamespace("spatstat", quietly = TRUE)) quit(status = 3)
suppressMessages(library(spatstat))

arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[2])
patterns <- lapply(split(rows, rows$pattern), function(points) ppp(points$x, points$y, window = square(1)))

cpu_seconds <- function(expression) sum(system.time(expression)[c("user.self", "sys.self")])

# Minimum contrast with spatstat's defaults: the isotropic K, to the power 1/4, up to a quarter of the side.
contrast <- function(pattern) {
  k <- Kest(pattern, correction = "isotropic")
  distance <- function(beta) {
    hole <- beta / intensity(pattern)
    model <- pi * k$r^2 + if (beta > 0) hole * expm1(-pi * k$r^2 / hole) else 0
    sum((k$iso^0.25 - pmax(model, 0)^0.25)^2)
  }
  betas <- seq(0, 1, by = 0.005)
  betas[which.min(sapply(betas, distance))]
}

# The median time of a fit, and the time of 199 simulations from the first pattern's.
times <- function() {
  set.seed(0)
  pattern <- patterns[[1]]
  fitted <- dppm(pattern ~ 1, dppGauss)
  fits <- sapply(patterns, function(pattern) cpu_seconds(dppm(pattern ~ 1, dppGauss)))
  c(median(fits), cpu_seconds(simulate(fitted, nsim = 199, verbose = FALSE)))
}

result <- if (arguments[1] == "contrast") sapply(patterns, contrast) else times()
cat("\nresult", result, "\n")
