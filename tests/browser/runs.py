"""Whether a tab's page is being drawn, read from its messages to and from the server.

The page's own "running" sign cannot tell: it lags behind a click, and while a progress bar polls
it is hardly ever off.
"""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Runs:
    """`asked` counts the runs that the user set off, and `changes` every start and end of one."""

    def __init__(self, page):
        self.asked = self.changes = 0
        self.state, self.is_polling = "asked", False
        page.on("websocket", self._listen)

    def _listen(self, socket):
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _enter(self, state):
        self.state, self.is_polling = state, False
        self.changes += 1

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.WhichOneof("type") != "rerun_script":
            return
        if message.rerun_script.is_auto_rerun:
            self.is_polling = True
        else:
            self.asked += 1
            self._enter(self.state if message.rerun_script.fragment_id else "asked")

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        kind = message.WhichOneof("type")
        if message.metadata.run.fragment_ids:
            return
        if kind == "new_session":
            self._enter("running")
        elif kind == "script_finished" and self.state == "running":
            is_cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self._enter("asked" if is_cut_short else "drawn")
