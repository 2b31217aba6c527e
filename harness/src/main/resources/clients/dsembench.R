# Fits models with dsembench from R, and gives samplers the posterior of any descriptor. It needs no package,
# and is one file, so that copying it beside a script is all the installation there is.
#
# To fit a data frame:                source("dsembench.R"); fit <- dsembench$fit("diary-ar", diary, columns = "mood")
# In a program that dsembench starts: source(Sys.getenv("DSEMBENCH_R")); chain <- dsembench$chain()
# In a session:                       source("dsembench.R"); posterior <- dsembench$open("ar1", "data.csv")
#
# The manual's pages are docs/fitting.md and docs/adding-a-sampler.md. A sampler's messages are those of the Java class
# BridgeProtocol.

dsembench <- local({
  # `dsembench clients` fills in the program that wrote this file.
  written_by <- ""
  java_notice <- "WARNING: Using incubator"
  frame_version <- 1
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

  # The first of DSEMBENCH, the archive or checkout that holds this file, the PATH, and the file's writer.
  program <- function() {
    folders <- Reduce(function(path, step) dirname(path), 1:6, utils::tail(this_file, 1), accumulate = TRUE)
    near <- unlist(lapply(folders, file.path, c("bin/dsembench", "dsembench")))
    given <- Sys.getenv("DSEMBENCH")
    found <- Sys.which(if (nzchar(given)) given else c(near[utils::file_test("-f", near)], "dsembench", written_by))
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

  launch <- function(link, words, frame, directory) {
    link$fifo <- tempfile("replies")
    log <- tempfile("log")
    on.exit(unlink(log))
    close(fifo(link$fifo, "w+"))
    # The process ignores Ctrl-C, which is meant for R.
    link$requests <- pipe(shell_line("trap '' INT; exec >", shQuote(link$fifo), "2>", shQuote(log), "; cd",
                                     shQuote(directory), "&& exec", shQuote(utf8(words))), "wb")
    link$replies <- file(link$fifo, "rb", raw = TRUE)
    link$interrupted <- FALSE
    tryCatch({
      send(frame, link$requests)
      describe(link)
    }, error = function(error) {
      stop_session(link)
      link$interrupted <- TRUE
      said <- grep(java_notice, readLines(log, warn = FALSE), value = TRUE, invert = TRUE)
      fail(if (length(said) > 0) paste(said, collapse = "\n") else conditionMessage(error))
    })
  }

  # In the C locale R knows no encoding, so unmarked text that is valid UTF-8 is taken as that.
  utf8 <- function(text) {
    unmarked <- Encoding(text) == "unknown" & validUTF8(text)
    if (any(unmarked)) Encoding(text[unmarked]) <- "UTF-8"
    enc2utf8(text)
  }

  shell_line <- function(...) {
    line <- paste(utf8(c(...)), collapse = " ")
    if (!l10n_info()[["Latin-1"]]) Encoding(line) <- "unknown"
    line
  }

  # A column as the Java class DataFrame reads it.
  encoded <- function(x, name, rows) {
    labels <- NULL
    if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
    if (inherits(x, "integer64")) x <- bit64::as.character.integer64(x)
    if (is.data.frame(x) || length(x) != rows) x <- rep("(several columns)", rows)
    # haven can keep the codes that an SPSS file declares missing.
    range <- attr(x, "na_range")
    declared <- if (inherits(x, "haven_labelled_spss")) {
      unclass(x) %in% attr(x, "na_values") | (if (is.null(range)) FALSE else unclass(x) >= range[1] & unclass(x) <= range[2])
    }
    if (inherits(x, "haven_labelled")) x <- replace(unclass(x), which(as.logical(declared)), NA)
    if (inherits(x, "Date")) {
      kind <- "stamp"
      values <- c(86400 * floor(as.double(x)), rep(NA, rows))
    } else if (inherits(x, "POSIXct")) {
      kind <- "stamp"
      offsets <- as.POSIXlt(x)$gmtoff
      values <- c(as.double(x), if (is.null(offsets)) rep(0, rows) else offsets)
    } else if (inherits(x, c("difftime", "ITime", "Period", "Duration"))) {
      kind <- "duration"
      values <- as.double(x, units = "secs")
    } else if (is.numeric(x) || is.logical(x)) {
      kind <- "number"
      codes <- attr(x, "labels", exact = TRUE)
      codes <- if (is.numeric(codes) && !is.null(names(codes))) codes[!is.na(codes)]
      labels <- names(codes)
      values <- c(as.double(x), codes)
    } else {
      kind <- if (is.ordered(x)) "ordered" else if (is.factor(x)) "factor" else "text"
      text <- as.character(x)
      labels <- if (is.factor(x)) levels(x) else unique(text)
      labels <- labels[!is.na(labels)]
      values <- match(text, labels)
    }
    text <- writeBin(utf8(c(kind, name, labels)), raw(), useBytes = TRUE)
    list(doubles(c(length(text), length(values))), text, doubles(values))
  }

  doubles <- function(values) writeBin(as.double(values), raw(), endian = "little")

  # A word for each value of an option. TRUE is a flag, and a named value gives NAME=VALUE.
  option <- function(name, value, column_names) {
    texts <- function(value) {
      if (inherits(value, "difftime")) return(paste0(texts(as.double(value, units = "secs")), "s"))
      if (is.numeric(value)) {
        digits <- function(count) chartr(",", ".", sprintf("%.*g", count, as.double(value)))
        return(ifelse(as.double(digits(15L)) == value, digits(15L), digits(17L)))
      }
      text <- utf8(as.character(value))
      ifelse(text %in% column_names, gsub("([,=])", "\\\\\\1", text), home(text))
    }
    flag <- paste0("--", gsub("_", "-", name))
    if (is.logical(value) && length(value) == 1 && !is.na(value)) return(if (value) flag)
    unlist(lapply(seq_along(value), function(i) {
      key <- names(value)[i]
      paste0(flag, "=", if (isTRUE(nzchar(key))) paste0(texts(key), "="), texts(if (is.list(value)) value[[i]] else value[i]))
    }))
  }

  home <- function(path) sub("^~/", paste0(path.expand("~"), "/"), path)

  option_words <- function(options, column_names = NULL) {
    if (sum(nzchar(names(options))) < length(options)) fail("each option needs its name, as in id = \"subject\"")
    unlist(Map(option, names(options), options, list(column_names)), use.names = FALSE)
  }

  # The words that follow a command's name, and the parts of the data frame to send on standard input, if there is one.
  arguments <- function(model, data, options) {
    if (!is.character(model) || length(model) != 1) fail("the model must be a bundled name or the path of a descriptor")
    if (!is.data.frame(data)) {
      if (!is.character(data) || length(data) != 1) fail("the data must be a data frame or the path of a file")
      return(list(words = c(option_words(options), "--", home(c(model, data)))))
    }
    columns <- Map(encoded, as.list(data), names(data), nrow(data))
    list(words = c(option_words(options, utf8(names(data))), "--", home(model), "(data frame)"),
         frame = c(list(doubles(c(frame_version, dim(data)))), unlist(columns, recursive = FALSE, use.names = FALSE)))
  }

  send <- function(parts, connection) {
    for (part in parts) writeBin(part, connection)
    flush(connection)
  }

  open_session <- function(experiment, data, density = "marginal", ...) {
    given <- arguments(experiment, data, list(density = density, ...))
    words <- c(program(), "serve", given$words)
    directory <- getwd()
    link <- new_link()
    link$recover <- function() {
      stop_session(link)
      launch(link, words, given$frame, directory)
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

  # Runs a command, shows its progress, and returns a function that gives its facts of one kind. See the Java class
  # ClientOption.
  run <- function(command, words, frame = NULL) {
    words <- c(program(), command, "--client=r", words)
    path <- tempfile("output")
    close(fifo(path, "w+"))
    output <- fifo(path, "r", blocking = FALSE)
    # The process ignores Ctrl-C, which is meant for R. Should it end early, cat takes the rest of the data frame.
    input <- pipe(shell_line("trap '' INT; exec >", shQuote(path), "2>&1;", shQuote(utf8(words)),
                             "; printf '\\n@dsembench\\tstatus\\t%s\\n' $?; exec cat >/dev/null"), "wb")
    on.exit({
      close(input)
      close(output)
      unlink(path)
    })
    send(frame, input)
    rows <- list()
    facts <- function(kind) lapply(Filter(function(row) row[2] == kind, rows), `[`, -(1:2))
    error <- interrupt <- NULL
    withCallingHandlers(
      while (length(facts("status")) == 0) {
        Sys.sleep(0.02)
        for (line in utf8(readLines(output, warn = FALSE))) {
          if (startsWith(line, "@dsembench\t")) rows <- c(rows, strsplit(paste0(line, "\t"), "\t", fixed = TRUE))
          else if (!nzchar(line) || startsWith(line, java_notice)) next
          else if (!is.null(error) || startsWith(line, "error: ")) error <- c(error, sub("^error: ", "", line))
          else message(line)
        }
      },
      interrupt = function(condition) if (command == "fit" && is.null(interrupt)) {
        interrupt <<- condition
        send(list(as.raw(1)), input)
        invokeRestart("resume")
      }
    )
    status <- facts("status")[[1]]
    if (length(facts("folder")) == 0 && !is.null(interrupt)) {
      signalCondition(interrupt)
      invokeRestart("abort")
    } else if (length(facts("folder")) == 0 && status != "0") {
      fail(if (is.null(error)) paste("dsembench ended with the status", status) else paste(error, collapse = "\n"))
    }
    doubts <- paste(unlist(facts("warning")), collapse = "\n")
    if (nzchar(doubts)) warning(warningCondition(doubts, class = "dsembench_warning"))
    facts
  }

  read_table <- function(file) {
    table <- utils::read.csv(file, colClasses = "character", na.strings = NULL, check.names = FALSE, encoding = "UTF-8")
    is_text <- names(table) %in% c("id", "variable", "meaning", "sampler", "strength", "kind", "variables", "message", "fit")
    # The apostrophe keeps a spreadsheet from taking text for a formula.
    table[is_text] <- lapply(table[is_text], sub, pattern = "^'(\\s*[=+@-])", replacement = "\\1")
    table[!is_text] <- lapply(table[!is_text], function(cells) {
      if (all(cells %in% c("true", "false"))) as.logical(cells) else utils::type.convert(cells, as.is = TRUE)
    })
    table
  }

  read_draws <- function(file) {
    draws <- utils::read.csv(file, colClasses = "numeric", check.names = FALSE, encoding = "UTF-8")
    cbind(lapply(draws[1:2], as.integer), .draw = seq_len(nrow(draws)), draws[-(1:2)])
  }

  # One table below another. A column that only one of them has is NA in the other's rows.
  stacked <- function(upper, lower) {
    if (is.null(upper)) return(lower)
    upper[setdiff(names(lower), names(upper))] <- NA
    lower[setdiff(names(upper), names(lower))] <- NA
    rbind(upper, lower)
  }

  # Fits a bundled model or a descriptor to a data frame or a data file. The options are those of `dsembench fit`, as in
  # fit("diary-var", diary, id = "subject", columns = c("happy", "sad"), missing = list(sad = 98:99), until_ess = 2000).
  # The result has the data frames estimates, draws and warnings, one for each other CSV file of the fit, such as natural
  # and people, and the paths report and folder. Without `out`, each fit gets a new folder under results/. An interrupt
  # returns the draws so far, and a second one gives up.
  fit <- function(model, data, ..., keep_draws = 10000) {
    given <- arguments(model, data, list(..., keep_draws = keep_draws))
    facts <- run("fit", given$words, given$frame)
    if (length(facts("folder")) == 0) return(invisible())
    folder <- facts("folder")[[1]]
    if (!l10n_info()[["Latin-1"]]) Encoding(folder) <- "unknown"
    tables <- list()
    for (file in facts("table")) {
      name <- sub("\\.csv$", "", basename(file[1]))
      table <- (if (name == "draws") read_draws else read_table)(file.path(folder, file[1]))
      if (is.data.frame(data) && length(facts("ids")) > 0 && "id" %in% names(table)) {
        ids <- facts("ids")[[1]]
        row_of_person <- as.integer(strsplit(ids[2], " ", fixed = TRUE)[[1]]) + 1L
        table$id <- data[[as.integer(ids[1]) + 1L]][row_of_person[match(table$id, unique(table$id))]]
      }
      tables[[name]] <- stacked(tables[[name]], if (nzchar(file[2])) cbind(sampler = file[2], table) else table)
    }
    paths <- list(report = file.path(folder, "report.html"), folder = folder)
    structure(c(list(estimates = tables[["summary"]]), tables, paths), class = "dsembench_fit")
  }

  # Ranks fits of the same data, or their folders, by how well they predict a new person. A named one goes by its name.
  compare <- function(...) {
    folders <- lapply(list(...), function(fit) if (inherits(fit, "dsembench_fit")) fit$folder else fit)
    if (!all(vapply(folders, is.character, NA))) fail("expected fits or their folders, each as an argument of its own")
    file <- file.path(tempfile("comparison"), "comparison.csv")
    on.exit(unlink(dirname(file), recursive = TRUE))
    run("compare", c(paste0("--out=", file), "--", home(unlist(folders))))
    ranked <- read_table(file)
    for (name in setdiff(names(folders), "")) {
      ranked$fit[normalizePath(ranked$fit, mustWork = FALSE) == normalizePath(folders[[name]])] <- name
    }
    ranked
  }

  registerS3method("print", "dsembench_fit", function(x, digits = 3, ...) {
    shown <- x$estimates[intersect(c("sampler", "variable", "mean", "sd", "q2.5", "q97.5"), names(x$estimates))]
    numbers <- rapply(shown, formatC, "numeric", how = "replace", digits = digits, format = "fg")
    columns <- Map(function(name, cells) format(c(name, cells), justify = "right"), names(numbers), numbers)
    writeLines(do.call(paste, c(unname(columns), list(c("meaning", x$estimates$meaning), sep = "  "))))
    cat("\nReport: ", x$report, "\n", sep = "")
    invisible(x)
  })

  connected <- NULL
  list(fit = fit, compare = compare, open = open_session,
       chain = function() if (is.null(connected)) connected <<- connect() else connected)
})
