# Each kind of column must give the dataset that a plain file of the same values gives.
source("dsembench.R")
checksum <- function(data, ...) {
  said <- character()
  withCallingHandlers(dsembench$fit("diary-var", data, dry_run = TRUE, ...), message = function(line) {
    said <<- c(said, conditionMessage(line))
    invokeRestart("muffleMessage")
  })
  grep("^Checksum", said, value = TRUE)[[1]]
}
set.seed(1)
n <- 48
plain <- data.frame(id = rep(1:4, each = 12), time = 1:12, y1 = rnorm(n) / 3, y2 = sample(3, n, TRUE),
                    y3 = sample(0:1, n, TRUE), y4 = sample(5, n, TRUE), y5 = sample(c(0, 10, 30), n, TRUE))
plain$y1[c(3, 17)] <- plain$y2[5] <- plain$y3[7] <- plain$y4[c(9, 20, 31)] <- NA
write.csv(transform(plain, y1 = sprintf("%.17g", y1)), "plain.csv", row.names = FALSE)
expected <- checksum("plain.csv")

# Summer time begins amid these days.
days <- as.Date("2024-03-25") + plain$time
frame <- tibble::tibble(
  who = factor(c("#1", "007", "Max", "NA")[plain$id], levels = c("NA", "007", "Max", "#1"), ordered = TRUE),
  midnight = as.POSIXct(format(days), tz = "Europe/Oslo"),
  sent = as.POSIXct("2024-03-30 12:00:00.25", tz = "Europe/Oslo") + 7200 * plain$time,
  date = days, elapsed = days - min(days),
  mood = matrix(replace(plain$y1, 3, NaN)),
  pain = factor(c("None", "mild", "bad, very")[plain$y2], c("None", "mild", "bad, very"), ordered = TRUE),
  alone = plain$y3 == 1, company = factor(plain$y3, 0:1, c("others", "nobody")),
  stress = haven::labelled_spss(replace(as.double(plain$y4), c(9, 20, 31), c(-1, 99, 6)), na_values = -1,
                                na_range = c(90, 99), labels = c(low = 1, high = 5, refused = 6)),
  dose = ordered(plain$y5),
  nested = as.list(seq_len(n)), wide = cbind(1:n, 1:n)
)
columns <- c("humør, i dag", "pain = ouch", "alone", "stress", "dose")
names(frame)[6:7] <- columns[1:2]
options(OutDec = ",")
for (time in list(list(time = "midnight"), list(time = "date"), list(time = "elapsed", step = "1d"),
                  list(time = "sent", step = as.difftime(2, units = "hours"), night = "none"))) {
  stopifnot(do.call(checksum, c(list(frame, id = "who", columns = columns), time)) == expected)
}
stopifnot(checksum(frame, id = "who", time = "date", columns = replace(columns, 3, "company")) == expected)
stopifnot(checksum(transform(plain, y1 = y1 * (1 + 2^-52))) != expected)
stopifnot(checksum(plain, subtract = c(y1 = 1 / 3)) == checksum(transform(plain, y1 = y1 - 1 / 3)))
cat("The frames arrived exactly.\n")
