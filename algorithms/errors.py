"""What hessdamp raises and warns about."""


class InputError(ValueError):
    """Bad input. The message names the cause, and the command line shows nothing else."""


class HypothesisWarning(UserWarning):
    """A run goes ahead outside the hypotheses of the paper's theorems."""


class EarlyStepsWarning(UserWarning):
    """The first steps, where 1 − α/k < −1, will blow up before the run settles."""
