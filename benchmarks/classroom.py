"""A class on one server. Each visitor talks to it over loopback, as a tab does."""

import asyncio
import json
import random
import subprocess
import time
from collections.abc import AsyncIterator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, asynccontextmanager, closing
from http.client import HTTPConnection
from statistics import median, quantiles
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.timing import Row
from scripts.local_server import ALTMIN, ROOT, Server, local_server, streamlit_run

VISITORS = 30
_SECONDS_BETWEEN_EDITS = 2.0
_EDITS_EACH = 20
_WARM_UP_EDITS, _MEASURED_EDITS = 3_000, 20_000
_THREADS = ThreadPoolExecutor(VISITORS)  # so that no visitor waits on this side


class Visitor:
    def __init__(self, socket: ClientConnection, seed: int) -> None:
        self.socket, self.random = socket, random.Random(seed)
        self.reply: dict[str, Any] = {}
        self.player = self.fragment = self.page = ""
        self.edits = 0

    async def open_page(self) -> None:
        message = BackMsg()
        message.rerun_script.page_name = "fermat_weber"
        await self._exchange(message)

    async def edit(self) -> float:
        """Moves an anchor, and returns the seconds until the new picture has arrived."""
        self.edits += 1
        place = {"x": self.random.uniform(0, 12), "y": self.random.uniform(0, 8)}
        request = {
            "id": str(self.edits),
            "session": self.reply["session"],
            "epoch": self.reply["epoch"],
            "edits": [{"op": "move", "id": f"anchor:{self.random.randrange(6)}"} | place],
        }
        solves = self.reply["solve"]
        seconds = await (self._post if self.reply["route"] else self._rerun)(request)
        assert self.reply["solve"] > solves
        return seconds

    async def _post(self, request: dict[str, Any]) -> float:
        def post() -> float:
            sent = time.perf_counter()
            host, port = self.socket.remote_address
            with closing(HTTPConnection(host, port, timeout=60)) as connection:
                connection.request("POST", self.reply["route"], json.dumps(request))
                self.reply = json.load(connection.getresponse())
            return time.perf_counter() - sent

        return await asyncio.get_running_loop().run_in_executor(_THREADS, post)

    async def _rerun(self, request: dict[str, Any]) -> float:
        message = BackMsg()
        rerun = message.rerun_script
        rerun.page_script_hash, rerun.fragment_id = self.page, self.fragment
        rerun.widget_states.widgets.add(id=self.player, json_value=json.dumps({"request": request}))
        return await self._exchange(message)

    async def _exchange(self, message: BackMsg) -> float:
        sent, seconds = time.perf_counter(), 0.0
        await self.socket.send(message.SerializeToString())
        while True:
            data = await asyncio.wait_for(self.socket.recv(decode=False), timeout=60)
            answer = ForwardMsg.FromString(data)
            self.page = answer.new_session.page_script_hash or self.page
            if (player := answer.delta.new_element.bidi_component).id:
                seconds = time.perf_counter() - sent
                self.player, self.fragment = player.id, answer.delta.fragment_id
                self.reply = json.loads(player.json or player.mixed.json)
            if answer.HasField("script_finished"):
                return seconds


@asynccontextmanager
async def _visitors(server: Server, count: int) -> AsyncIterator[list[Visitor]]:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    async with AsyncExitStack() as sockets:
        visitors = []
        for seed in range(count):
            socket = await sockets.enter_async_context(connect(address, max_size=None, proxy=None))
            visitors.append(Visitor(socket, seed))
            await visitors[-1].open_page()
            await visitors[-1].edit()
        yield visitors


async def reply_times(server: Server, count: int) -> list[float]:
    """Each visitor edits once in every two seconds, at a random moment of them."""

    async def work(visitor: Visitor, start: float) -> list[float]:
        times = []
        for turn in range(_EDITS_EACH):
            due = start + (turn + visitor.random.random()) * _SECONDS_BETWEEN_EDITS
            await asyncio.sleep(due - time.perf_counter())
            times.append(await visitor.edit())
        return times

    async with _visitors(server, count) as visitors:
        start = time.perf_counter()
        each = await asyncio.gather(*(work(visitor, start) for visitor in visitors))
    return [seconds for times in each for seconds in times]


async def _memory_growth(server: Server) -> float:
    """The warm-up fills every visitor's undo history."""
    async with _visitors(server, VISITORS) as visitors:
        sizes = []
        for edits in (_WARM_UP_EDITS, _MEASURED_EDITS):
            for turn in range(edits):
                await visitors[turn % VISITORS].edit()
            sizes.append(int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(server.pid)])))
    print(f"       The server holds {sizes[0] // 1024} MB, and then {sizes[1] // 1024} MB.")
    return sizes[1] / sizes[0]


def rows() -> Iterator[Row]:
    for how, command in [("", ALTMIN), (" (streamlit run)", streamlit_run(ROOT / "app.py"))]:
        with local_server(command) as server:
            alone = median(asyncio.run(reply_times(server, 1)))
            together = quantiles(asyncio.run(reply_times(server, VISITORS)), n=20)[-1]
            print(f"       One visitor waits {1000 * alone:.0f} ms in the median.")
            yield Row.at_most(f"p95 reply with {VISITORS} visitors{how}", together / alone, 3)
            growth = asyncio.run(_memory_growth(server))
            yield Row.at_most(f"Memory after {_MEASURED_EDITS:,} more edits{how}", growth, 1.05)
