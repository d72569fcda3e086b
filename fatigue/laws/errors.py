"""The error that every law raises for an input outside its range."""


class DomainError(ValueError):
    """An input lies outside the model. ``parameter`` names the one to change."""

    def __init__(self, parameter: str, message: str) -> None:
        super().__init__(message)
        self.parameter = parameter
