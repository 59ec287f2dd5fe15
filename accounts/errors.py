class Refused(Exception):
    """An operation will not do what was asked. The message says why, and how to fix it.

    `field` names the argument at fault, so that a form or the API can point to it.
    """

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
