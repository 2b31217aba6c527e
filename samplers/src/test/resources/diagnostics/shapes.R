# Writes shapes-expected.csv: what posterior makes of autoregressive chains of many shapes.
# SummariserTest builds the same draws from the same generator.
library(posterior)
chains_of <- function(chains, length, phi, grid) {
  state <- 1
  x <- matrix(0, length, chains)
  for (chain in seq_len(chains)) {
    value <- 0
    for (t in seq_len(length)) {
      state <- (state * 16807) %% 2147483647
      value <- phi * value + (state / 2147483647 - 0.5)
      x[t, chain] <- if (grid > 0) floor(value / grid) else value
    }
  }
  x
}
cases <- rbind(
  expand.grid(chains = c(1, 3), length = c(4, 5, 7, 11, 12, 13, 64, 501), phi = c(-0.9, 0, 0.95), grid = c(0, 0.25)),
  expand.grid(chains = 4, length = c(4096, 20001), phi = c(0.6, 0.99, 0.9999), grid = 0))
rows <- lapply(seq_len(nrow(cases)), function(i) {
  x <- do.call(chains_of, cases[i, ])
  suppressWarnings(data.frame(cases[i, ], mean = mean(x), sd = sd(x), t(quantile2(x)), mcse_mean = mcse_mean(x),
    mcse_sd = mcse_sd(x), rhat = rhat(x), ess_bulk = ess_bulk(x), ess_tail = ess_tail(x)))
})
write.csv(signif(do.call(rbind, rows), 11), "shapes-expected.csv", row.names = FALSE, quote = FALSE)
