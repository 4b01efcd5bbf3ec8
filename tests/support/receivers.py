"""A receiver of webhooks, on loopback."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver = self.server.receiver
        receiver.requests.append((self.headers, self.rfile.read(int(self.headers["Content-Length"] or 0))))
        answer = receiver.answers.pop(0) if receiver.answers else receiver.usual
        with suppress(OSError):  # the sender may have hung up
            if callable(answer):
                answer(self)
                return
            status, headers = answer if isinstance(answer, tuple) else (answer, {})
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()

    do_GET = do_POST

    def log_message(self, *args):
        pass


def silence(handler):
    handler.server.receiver.closing.wait()


def drip(handler):
    handler.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
    while not handler.server.receiver.closing.wait(0.02):
        handler.wfile.write(b"x")


def endless_body(handler):
    handler.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
    while not handler.server.receiver.closing.is_set():
        handler.wfile.write(b"x" * 65536)


class Receiver:
    """It gives its `answers` in turn, and then the `usual` one. Until it is `up`, its port refuses."""

    def __init__(self):
        self.requests, self.answers, self.usual, self.closing = [], [], 204, threading.Event()
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self.server.receiver, self.serving = self, False
        self.server.server_bind()
        self.origin = f"http://127.0.0.1:{self.server.server_port}"
        self.url = f"{self.origin}/hooks?from=test"

    def up(self):
        self.server.server_activate()
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()
        self.serving = True
        return self

    def close(self):
        self.closing.set()
        if self.serving:
            self.server.shutdown()
        self.server.server_close()

    @property
    def events(self):
        return [json.loads(body) for _, body in self.requests]
