"""Files that never change once stored: evidence, cases, and the PDFs that Makewhole renders."""
