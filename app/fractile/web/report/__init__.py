"""The report: one page that holds everything needed to review an answer."""
