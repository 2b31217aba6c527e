# What a fit returns, raises and leaves behind.
source("dsembench.R")
set.seed(1)
ids <- factor(c("007", "NA", "=1+1", "Åse"))
diary <- data.frame(who = rep(ids, each = 20), time = 1:20, mood = rep(c(100, 200, 300, 400), each = 20) + rnorm(80))
fit <- function(...) dsembench$fit("model.yaml", diary, id = "who", columns = "mood", sampler = "gibbs", ...)

raised <- NULL
short <- withCallingHandlers(fit(chains = 2, warmup = 200, draws = 30, states = TRUE), warning = function(doubt) {
  raised <<- c(raised, conditionMessage(doubt))
  invokeRestart("muffleWarning")
})
stopifnot(length(raised) == 1, grepl("these estimates", raised), "convergence" %in% short$warnings$kind)
draws <- posterior::as_draws_df(short$draws)
stopifnot(posterior::nchains(draws) == 2, posterior::niterations(draws) == 30)
stopifnot(all.equal(colMeans(short$draws[short$estimates$variable]), short$estimates$mean, check.attributes = FALSE))
stopifnot(endsWith(capture.output(short)[1 + seq_len(nrow(short$estimates))], short$estimates$meaning))
means <- subset(short$people, variable == "mu")
stopifnot(identical(means$id[order(means$mean)], ids), file.exists(short$report))

both <- suppressWarnings(dsembench$fit("model.yaml", diary, id = "who", columns = "mood", chains = 2, warmup = 100,
                                       draws = 1200, sampler = c("gibbs", "gibbs-blocked")))
stopifnot(both$folder != short$folder, identical(read.csv(file.path(short$folder, "summary.csv"))$mean, short$estimates$mean))
stopifnot(identical(c(table(both$draws$sampler)), c(gibbs = 2400L, "gibbs-blocked" = 2400L)), nrow(both$estimates) == 8)

other <- suppressWarnings(fit(chains = 2, warmup = 200, draws = 30, seed = 2))
ranked <- suppressWarnings(dsembench$compare(first = short, other$folder))
stopifnot(setequal(ranked$fit, c("first", other$folder)), ranked$elpd_diff[1] == 0, identical(ranked$reliable, c(FALSE, FALSE)))

failure <- function(call) tryCatch(call, error = conditionMessage)
stopifnot(grepl("Did you mean 'draws'", failure(fit(drows = 5)), fixed = TRUE))
diary$mood[7] <- Inf
stopifnot(startsWith(failure(fit()), "the data frame, row 7: "))
stopifnot(length(list.files(tempdir())) == 0)
cat("The results are right.\n")
