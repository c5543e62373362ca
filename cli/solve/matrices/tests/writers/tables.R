# Writes A and b in each of R's ways, with many kinds of names. A file is called WHAT-NAMES-QUOTING-WRITER.
A <- matrix(c(2, 1.5, -3, 0, 4, 0.25, 0, 0, 8), 3)
b <- c(2, 9.5, 23.5)
names <- list(
  none = NULL, words = c("p", "q", "r"), counts = c("1", "2", "3"), years = c("1990", "2000", "2010"),
  decimals = c("0.5", "1.500", "2,5"), mixed = c("2", "NA", "r"), alike = c("7", "7", "7"),
  blanks = c("row 1", "row 2", " 3 4"), marks = c("a,1;2", "#1 (x", "%|\t5"), quotes = c('say "1" 2', '3"', "it's"))
writers <- list(
  table = write.table, csv = write.csv, csv2 = write.csv2,
  tabs = function(...) write.table(..., sep = "\t"),
  commas = function(...) write.table(..., sep = ","),
  corner = function(...) write.table(..., sep = "\t", col.names = NA),
  decimalcomma = function(...) write.table(..., dec = ","),
  noheader = function(...) write.table(..., col.names = FALSE),
  norows = function(...) write.table(..., row.names = FALSE),
  csvnorows = function(...) write.csv(..., row.names = FALSE))

for (kind in names(names)) for (writer in names(writers)) for (quote in c(TRUE, FALSE)) {
  given <- names[[kind]]
  tables <- list(A = A, b = setNames(b, given), B = cbind(b, 2 * b), Z = A * (1 - 2i))
  dimnames(tables$A) <- dimnames(tables$Z) <- list(given, given)
  dimnames(tables$B) <- list(given, given[1:2])
  for (what in names(tables)) {
    file <- paste(what, kind, if (quote) "quoted" else "bare", writer, sep = "-")
    writers[[writer]](tables[[what]], file, quote = quote)
  }
}
