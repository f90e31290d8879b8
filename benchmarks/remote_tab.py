"""A tab as the server sees it: the messages of a browser on another computer, and no drawing."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

_PATIENCE_S = 120


class RemoteTab:
    """`sent` holds the elements of the last whole page, and of its progress bars since."""

    def __init__(self, url: str, address: str) -> None:
        stream = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        self.socket = connect(stream, max_size=None, proxy=None, compression=None)
        self.sent: list[Any] = []
        self._query, self._is_drawn = address.removeprefix("?"), False
        self._polls: dict[str, tuple[float, float]] = {}  # each fragment's interval and next time
        self._ask()
        self.until(lambda: True)

    def press(self, key: str) -> None:
        self._ask({"id": self._widget(key).id, "trigger_value": True})

    def slide(self, key: str, value: float) -> None:
        self._ask({"id": self._widget(key).id, "double_array_value": {"data": [value]}})

    def shows(self, words: str) -> bool:
        return any(words.encode() in element.SerializeToString() for element in self.sent)

    def until(self, condition: Callable[[], bool]) -> None:
        """Until a whole page has come that meets it."""
        deadline = time.monotonic() + _PATIENCE_S
        while not (self._is_drawn and condition()):
            assert time.monotonic() < deadline, "The server never answered."
            self._listen()

    def _widget(self, key: str) -> Any:
        parts = (getattr(element, element.WhichOneof("type")) for element in self.sent)
        return next(part for part in parts if getattr(part, "id", "").endswith(f"-{key}"))

    def _ask(self, *widgets: dict[str, Any]) -> None:
        self._is_drawn = False
        self._polls.clear()
        self._send(widget_states={"widgets": widgets})

    def _send(self, **state: Any) -> None:
        asked: Any = {"query_string": self._query, **state}
        self.socket.send(BackMsg(rerun_script=asked).SerializeToString())

    def _listen(self) -> None:
        for fragment, (every_s, due) in self._polls.items():
            if self._is_drawn and time.monotonic() >= due:
                self._polls[fragment] = every_s, time.monotonic() + every_s
                self._send(fragment_id=fragment, is_auto_rerun=True)
        with suppress(TimeoutError):
            self._take(ForwardMsg.FromString(self.socket.recv(0.05, decode=False)))

    def _take(self, message: ForwardMsg) -> None:
        kind, is_whole = message.WhichOneof("type"), not message.metadata.run.fragment_ids
        if kind == "new_session" and is_whole:
            self.sent, self._polls, self._is_drawn = [], {}, False
        elif kind == "delta" and message.delta.HasField("new_element"):
            self.sent.append(message.delta.new_element)
        elif kind == "auto_rerun":
            every_s = message.auto_rerun.interval
            due = time.monotonic() + every_s
            self._polls.setdefault(message.auto_rerun.fragment_id, (every_s, due))
        elif kind == "script_finished" and is_whole:
            self._is_drawn = message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
