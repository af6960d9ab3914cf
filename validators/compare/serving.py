"""The program of a worker process: loads one solver, then answers each line of JSON with another."""

import json
import os
import signal
import sys

from ...geodesy import InputError
from .contenders import Reply, load


def serve(target: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl-C too, and ends this process.
    # The pipes are moved out of reach, since a solver may print or read.
    questions, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(reply: Reply) -> None:
        sys.stdout.flush()
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()

    try:
        ask = load(target)
    except InputError as error:
        send(Reply(fault=str(error)))
        return
    send(Reply())
    for line in questions:
        send(ask(json.loads(line)))


if __name__ == "__main__":
    serve(sys.argv[1])
