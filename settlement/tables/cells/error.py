class CellError(ValueError):
    """Says what is wanted. It leaves the value out, so that faults of one kind can be folded.

    `column` names the cell at fault where several make one value.
    """

    def __init__(self, message: str, column: str = "") -> None:
        super().__init__(message)
        self.column = column
