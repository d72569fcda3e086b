"""The error that every law raises for an input outside its range."""


class DomainError(ValueError):
    """An input lies outside the range in which a fatigue law is valid.

    Parameters
    ----------
    parameter : name of the input to change
    message : what is wrong, written for the user
    """

    def __init__(self, parameter: str, message: str) -> None:
        super().__init__(message)
        self.parameter = parameter
