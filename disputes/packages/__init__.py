"""The claim package: an event's letter, attestation, calculation, workbook, exhibits and case, in one zip."""
