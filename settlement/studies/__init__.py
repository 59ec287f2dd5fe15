"""Working out a case that stands apart from the market: a study, or a comparison of rule sets."""
