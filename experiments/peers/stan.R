# The part of chain.R that is particular to Stan.

engine_data <- function(model, job) {
  gaps <- rowSums(is.na(job$y))
  if (any(gaps > 0) && !model %in% c("ar1", "affect")) fail("the Stan programs take missing data only for ar1 and affect")
  if (any(gaps > 0 & gaps < ncol(job$y))) fail("the Stan programs take only occasions that are wholly observed or missing")
  list(N = job$N, T = job$T, y = replace(job$y, is.na(job$y), 0), observed = matrix(as.numeric(gaps == 0), job$T),
       report_log_lik = 0)
}

write_makevars <- function() {
  # rstan's precompiled sampler and the model free each other's vectors. With -march=native alone,
  # Eigen allocates them differently on the two sides and R crashes.
  compile <- "-O3 -w -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MALLOC_ALREADY_ALIGNED=1 -DEIGEN_DONT_VECTORIZE"
  # Compilers for arm64 may refuse this flag.
  if (R.version$arch == "x86_64") compile <- paste(compile, "-march=native")
  link <- character()
  if (Sys.info()[["sysname"]] == "Linux") {
    # rstan reaches its thread-local autodiff stack through a function call, which CmdStan does not.
    # These GCC flags remove that call, so that the baseline is not slowed by the choice of interface.
    compile <- paste(compile, "-fno-gnu-unique -ftls-model=initial-exec -fno-semantic-interposition")
    link <- "LDFLAGS += -Wl,-Bsymbolic"
  }
  path <- tempfile("Makevars")
  writeLines(c(paste(c("CXXFLAGS", "CXX14FLAGS", "CXX17FLAGS"), "=", compile), link), path)
  path
}

# Returns the file of the compiled program. It uses the flags above, unless R_MAKEVARS_USER names a file with others.
engine_prepare <- function(program) {
  name <- sub("\\.stan$", "", program)
  cache <- Sys.getenv("PEERS_CACHE")
  cached <- file.path(cache, sprintf("%s-%s-rstan%s.rds", name, substr(tools::md5sum(program), 1, 12),
                                     utils::packageVersion("rstan")))
  if (file.exists(cached)) return(cached)
  dir.create(cache, recursive = TRUE, showWarnings = FALSE)
  if (file.access(cache, 2) != 0) fail("cannot write to ", cache, "; name another folder in PEERS_CACHE")
  suppressPackageStartupMessages(library(rstan))
  if (!nzchar(Sys.getenv("R_MAKEVARS_USER"))) Sys.setenv(R_MAKEVARS_USER = write_makevars())
  # Debian's BH package ships no headers; the compiler finds the system's, but rstan wants a directory.
  if (!file.exists(rstan::rstan_options("boost_lib"))) rstan::rstan_options(boost_lib = tempdir())
  code <- readLines(program)
  # Before 2.26, an array's sizes follow its name.
  if (utils::packageVersion("rstan") < "2.26") code <- sub("array(\\[[^]]*]) (.* \\w+);", "\\2\\1;", code)
  compiled <- rstan::stan_model(model_code = paste(code, collapse = "\n"), model_name = gsub("-", "_", name))
  # Renamed into place, because other processes may be reading the cache.
  unfinished <- tempfile(".unfinished", cache)
  saveRDS(compiled, unfinished, compress = FALSE)
  file.rename(unfinished, cached)
  cached
}

engine_chain <- function(program, input, init, job) {
  suppressPackageStartupMessages(library(rstan))
  compiled <- readRDS(engine_prepare(program))
  settings <- job$settings
  # With cores = 0, rstan computes no diagnostics, which would be on the clock.
  sample <- function(warmup, draws, control) {
    fit <- rstan::sampling(compiled, data = input, pars = monitored(job), chains = 1, cores = 0, seed = settings$seed,
                           warmup = warmup, iter = warmup + draws, init = if (length(init) > 0) list(init) else "random",
                           control = control, refresh = 0, open_progress = FALSE)
    if (fit@mode != 0) fail("Stan could not run the chain")
    fit
  }
  sample(0, 1, list(adapt_engaged = FALSE, max_treedepth = 1)) # Loads the compiled code before the clock starts.
  chain <- timed(sample(settings$warmup, settings$draws, settings[c("adapt_delta", "max_treedepth")]))
  all <- rstan::get_sampler_params(chain$value, inc_warmup = settings$warmup > 0)[[1]]
  kept <- as.data.frame(all[settings$warmup + seq_len(settings$draws), , drop = FALSE])
  draws <- as.matrix(chain$value)
  chain$draws <- cbind(population_draws(draws, job), lp = draws[, "lp__"], acceptance_rate = kept$accept_stat__,
                       step_size = kept$stepsize__, tree_depth = kept$treedepth__, n_steps = kept$n_leapfrog__,
                       energy = kept$energy__, diverging = kept$divergent__,
                       reached_max_treedepth = kept$treedepth__ >= settings$max_treedepth)
  chain$evaluations <- sum(all[, "n_leapfrog__"])
  chain
}
