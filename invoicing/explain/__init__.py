"""Why a QSE owes, or is owed, what its invoice says."""
