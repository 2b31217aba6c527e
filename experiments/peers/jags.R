# The part of chain.R that is particular to JAGS. Only the default modules are loaded, as in the paper.

engine_data <- function(model, job) {
  if (anyNA(job$y) && model == "cross-classified") fail("the JAGS program of cross-classified takes no missing data")
  list(N = job$N, n_time = job$T, y = aperm(array(job$y, c(job$T, job$N, ncol(job$y))), c(2, 1, 3)))
}

engine_prepare <- function(program) loadNamespace("rjags")

# The time includes building the graph, as in the paper.
engine_chain <- function(program, input, init, job) {
  engine_prepare(program)
  settings <- job$settings
  chain <- timed({
    graph <- rjags::jags.model(program, input, c(init, list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = settings$seed)),
                               n.adapt = 0, quiet = TRUE)
    rjags::adapt(graph, settings$warmup, end.adaptation = TRUE, progress.bar = "none")
    if (settings$burnin > 0) stats::update(graph, settings$burnin, progress.bar = "none")
    rjags::coda.samples(graph, monitored(job), settings$draws, progress.bar = "none")
  })
  chain$draws <- population_draws(as.matrix(chain$value[[1]]), job)
  chain$evaluations <- settings$warmup + settings$burnin + settings$draws
  chain
}
