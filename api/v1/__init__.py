"""The routes of /api/v1/. Names and shapes may be added to, and never changed."""
