"""Each person's home page: a picture of the event, and what they must do next."""
