"""The signals that should stop the program as Ctrl-C does, so that it removes its unfinished files."""

import signal


def ending_signals() -> list[signal.Signals]:
    """SIGTERM, and the SIGHUP of a closed terminal, unless the system has none or `nohup` has it ignored."""
    hang_up = getattr(signal, "SIGHUP", None)
    return [signal.SIGTERM, *([hang_up] if hang_up and signal.getsignal(hang_up) != signal.SIG_IGN else [])]
