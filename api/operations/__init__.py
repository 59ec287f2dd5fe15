"""The verbs that only the API has."""
