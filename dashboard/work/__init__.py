"""Work that must stay off the event loop: short jobs in threads, long ones in processes that can be stopped."""

from .pool import in_background, in_process, in_thread, shut_down

__all__ = ["in_background", "in_process", "in_thread", "shut_down"]
