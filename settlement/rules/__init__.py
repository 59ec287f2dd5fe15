"""The settlement rules as pure functions of a `Case`: no Django, no I/O."""
