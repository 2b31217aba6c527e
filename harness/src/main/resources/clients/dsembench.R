# The posterior of any dsembench descriptor, for samplers in R. It needs no package.
#
# In a program that dsembench starts: source(Sys.getenv("DSEMBENCH_R")); chain <- dsembench$chain()
# In a session:                       source("dsembench.R"); posterior <- dsembench$open("ar1", "data.csv")
#
# The manual's page is docs/adding-a-sampler.md, and the messages are those of the Java class Wire.

dsembench <- local({
  protocol <- 1
  asks <- c(describe = 0, start = 1, density = 2, log_density = 3, constrain = 4, likelihood = 5, hessian = 6,
            start_clock = 7, end_warmup = 8, name_statistics = 9, record = 10)
  this_file <- normalizePath(as.character(unlist(lapply(sys.frames(), function(frame) frame$ofile))), mustWork = FALSE)

  fail <- function(...) stop(..., call. = FALSE)

  # A link is an environment with the two pipes. It stays `interrupted` if half a message may be left in them.
  call <- function(link, ask, body = NULL) {
    force(body)
    if (link$owner != Sys.getpid()) fail("only the process that connected to dsembench can use the posterior")
    if (link$interrupted) link$recover()
    link$interrupted <- TRUE
    writeBin(c(asks[[ask]], length(body), body, use.names = FALSE), link$requests, endian = "little")
    flush(link$requests)
    size <- readBin(link$replies, "double", endian = "little")
    reply <- if (length(size) == 1) readBin(link$replies, "double", abs(size), endian = "little")
    if (length(size) == 0 || length(reply) != abs(size)) fail("dsembench has ended")
    link$interrupted <- FALSE
    if (size < 0) fail(intToUtf8(reply))
    reply
  }

  new_link <- function() list2env(list(owner = Sys.getpid(), interrupted = FALSE))

  # A function that gives the rows of one kind in dsembench's description of the posterior.
  describe <- function(link) {
    facts <- strsplit(strsplit(intToUtf8(call(link, "describe", protocol)), "\n")[[1]], "\t")
    function(kind) lapply(Filter(function(row) row[1] == kind, facts), `[`, -1)
  }

  named <- function(rows, value) stats::setNames(lapply(rows, function(row) value(row[-1])), vapply(rows, `[`, "", 1))

  one_point <- function(x, dimension) {
    if (!is.numeric(x) || length(x) != dimension) fail("a point has ", dimension, " numbers, but this has ", length(x))
    as.double(x)
  }

  posterior <- function(link, rows) {
    dimension <- as.integer(rows("dimension")[[1]])
    names <- unlist(rows("reported"))
    coordinates <- named(rows("coordinates"), function(indices) as.integer(indices) + 1L)
    rest <- setdiff(seq_len(dimension), unlist(coordinates))
    if (length(rest) > 0 && is.null(coordinates[["states"]])) coordinates$states <- rest

    # A matrix with one column, as from %*%, is one point. Any other has a point in each row.
    is_batch <- function(x) is.matrix(x) && ncol(x) == dimension
    points <- function(x) if (is_batch(x)) as.double(t(x)) else one_point(x, dimension)
    list(
      dimension = dimension, names = names, coordinates = coordinates,
      start = function() call(link, "start"),
      density = function(x) {
        reply <- call(link, "density", points(x))
        if (!is_batch(x)) return(list(log_density = reply[1], gradient = reply[-1]))
        reply <- matrix(reply, nrow(x), dimension + 1, byrow = TRUE)
        list(log_density = reply[, 1], gradient = reply[, -1, drop = FALSE])
      },
      log_density = function(x) call(link, "log_density", points(x)),
      constrain = function(x) {
        reply <- call(link, "constrain", points(x))
        if (!is_batch(x)) return(stats::setNames(reply, names))
        matrix(reply, nrow(x), length(names), byrow = TRUE, dimnames = list(NULL, names))
      },
      likelihood = function(x) call(link, "likelihood", one_point(x, dimension)),
      hessian = function(x, vector) call(link, "hessian", c(one_point(x, dimension), one_point(vector, dimension)))
    )
  }

  cpu_seconds <- function() sum(proc.time()[-3], na.rm = TRUE)

  connect <- function() {
    folder <- Sys.getenv("DSEMBENCH_CHAIN")
    if (!nzchar(folder)) {
      fail("chain() is for a program that dsembench starts, whose file says 'density: marginal' or 'density: joint'. ",
           "Elsewhere use dsembench$open(experiment, data).")
    }
    Sys.unsetenv("DSEMBENCH_CHAIN")
    link <- new_link()
    link$requests <- file(file.path(folder, "requests"), "wb", raw = TRUE)
    link$replies <- file(file.path(folder, "replies"), "rb", raw = TRUE)
    link$recover <- function() fail("an earlier call to dsembench was cut short")
    rows <- describe(link)
    density <- posterior(link, rows)
    settings <- named(rows("setting"), as.numeric)
    statistics <- NULL
    chain <- c(density, list(
      settings = settings[!names(settings) %in% c("seed", "chain")],
      seed = as.integer(settings[["seed"]]), number = as.integer(settings[["chain"]]),
      restart_clock = function() invisible(call(link, "start_clock", cpu_seconds())),
      end_warmup = function() invisible(call(link, "end_warmup", cpu_seconds())),
      record = function(x, ...) {
        values <- list(...)
        if (!identical(names(values), statistics)) {
          call(link, "name_statistics", utf8ToInt(enc2utf8(paste(names(values), collapse = "\t"))))
          statistics <<- names(values)
        }
        invisible(call(link, "record", c(cpu_seconds(), one_point(x, density$dimension), as.double(unlist(values)))))
      }
    ))
    chain$restart_clock()
    chain
  }

  # DSEMBENCH, or the start script of the archive or checkout that holds this file, or the one on the PATH.
  program <- function() {
    folders <- Reduce(function(path, step) dirname(path), 1:6, utils::tail(this_file, 1), accumulate = TRUE)
    near <- unlist(lapply(folders, file.path, c("bin/dsembench", "dsembench")))
    given <- Sys.getenv("DSEMBENCH")
    found <- Sys.which(if (nzchar(given)) given else c(near[utils::file_test("-f", near)], "dsembench"))
    if (!any(nzchar(found))) fail("cannot find dsembench; put it on the PATH, or its path in the variable DSEMBENCH")
    normalizePath(found[nzchar(found)][[1]])
  }

  stop_session <- function(link) {
    if (link$owner != Sys.getpid()) return()
    # Without its pipes the process ends, and closing the second waits for that.
    for (end in c("replies", "requests")) {
      if (!is.null(link[[end]])) try(suppressWarnings(close(link[[end]])), silent = TRUE)
      link[[end]] <- NULL
    }
    unlink(link$fifo)
  }

  launch <- function(link, words, directory) {
    link$fifo <- tempfile("replies")
    log <- tempfile("log")
    on.exit(unlink(log))
    close(fifo(link$fifo, "w+"))
    # The process ignores Ctrl-C, which is meant for R.
    link$requests <- pipe(paste("trap '' INT; exec >", shQuote(link$fifo), "2>", shQuote(log), "; cd", shQuote(directory),
                                "&& exec", paste(shQuote(words), collapse = " ")), "wb")
    link$replies <- file(link$fifo, "rb", raw = TRUE)
    link$interrupted <- FALSE
    tryCatch(describe(link), error = function(error) {
      stop_session(link)
      link$interrupted <- TRUE
      said <- grep("^WARNING: Using incubator", readLines(log, warn = FALSE), value = TRUE, invert = TRUE)
      fail(if (length(said) > 0) paste(said, collapse = "\n") else conditionMessage(error))
    })
  }

  option <- function(name, value) {
    items <- vapply(value, format, "", digits = 15, scientific = FALSE)
    if (!is.null(names(value))) items <- paste0(names(value), "=", items)
    paste0("--", gsub("_", "-", name), "=", paste(items, collapse = ","))
  }

  open_session <- function(experiment, data, density = "marginal", ...) {
    if (is.data.frame(data)) {
      frame <- data
      data <- tempfile(fileext = ".csv")
      utils::write.csv(frame, data, row.names = FALSE, fileEncoding = "UTF-8")
    }
    options <- list(density = density, ...)
    words <- c(program(), "serve", mapply(option, names(options), options), "--", path.expand(c(experiment, data)))
    directory <- getwd()
    link <- new_link()
    link$recover <- function() {
      stop_session(link)
      launch(link, words, directory)
    }
    reg.finalizer(link, stop_session, onexit = TRUE)
    rows <- link$recover()
    for (doubt in rows("warning")) warning(doubt, call. = FALSE)
    c(posterior(link, rows), list(understood = unlist(rows("understood")), close = function() {
      stop_session(link)
      link$interrupted <- TRUE
      link$recover <- function() fail("the posterior was closed")
      invisible()
    }))
  }

  connected <- NULL
  list(chain = function() if (is.null(connected)) connected <<- connect() else connected, open = open_session)
})
