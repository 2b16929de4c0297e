"""Kombu's filesystem transport, made to outlast a kill or a full disk in the middle of a write."""

from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual


class Channel(filesystem.Channel):
    # Routes stay in memory: Kombu's file of them, once cut short, stops every later message.
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        try:
            return super()._get(queue)
        except ValueError:
            # Half a message. It is dropped, and the scheduler sends another.
            raise Empty from None


class Transport(filesystem.Transport):
    Channel = Channel
